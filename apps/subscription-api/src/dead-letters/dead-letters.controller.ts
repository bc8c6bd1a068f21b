import { Access } from '@cartwire/service';
import { Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Page } from '../paging';
import { DeadLetterListQuery, DeadLetterOffice } from './dead-letter-office';
import { DeadLetterDetailView, DeadLetterPage, DeadLetterView } from './dead-letter-views';

@ApiTags('Dead letters')
@Access('admin')
@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(private readonly office: DeadLetterOffice) {}

  @Get()
  @ApiOperation({ operationId: 'listDeadLetters', summary: 'List rejected records, newest first' })
  @ApiOkResponse({ type: DeadLetterPage })
  list(@Query() query: DeadLetterListQuery): Promise<Page<DeadLetterView>> {
    return this.office.list(query);
  }

  @Get(':id')
  @ApiOperation({ operationId: 'getDeadLetter', summary: 'Read a rejected record' })
  @ApiOkResponse({ type: DeadLetterDetailView })
  get(@Param('id') id: string): Promise<DeadLetterDetailView> {
    return this.office.get(id);
  }

  @Post(':id/redrive')
  @HttpCode(202)
  @ApiOperation({ operationId: 'redriveDeadLetter', summary: 'Give a rejected record another try' })
  @ApiAcceptedResponse({ type: DeadLetterView })
  redrive(@Param('id') id: string): Promise<DeadLetterView> {
    return this.office.redrive(id);
  }
}
