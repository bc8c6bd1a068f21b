import { Access, Refusal } from '@cartwire/service';
import { Controller, Get, Header, Param, StreamableFile } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { packageFile } from './package-file';

const SCRIPT = 'text/javascript; charset=utf-8';
const SWAGGER_FILES = new Map([
  ['swagger-ui.css', 'text/css; charset=utf-8'],
  ['swagger-ui-bundle.js', SCRIPT],
]);

/** Swagger UI sets styles inline, and draws its icons from data URLs. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Cartwire API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<main id="reference"></main>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
`;

/** Without `validatorUrl: null`, the page would show the document to a service on the internet. */
const START = `SwaggerUIBundle({
  url: '/openapi.json',
  dom_id: '#reference',
  validatorUrl: null,
  deepLinking: true,
  defaultModelsExpandDepth: 0,
});
`;

/** Serves the generated document, as it also covers routes that other processes may serve. */
@ApiExcludeController()
@Access('public')
@Controller()
export class ReferenceController {
  @Get('openapi.json')
  document(): StreamableFile {
    const type = 'application/json; charset=utf-8';
    return new StreamableFile(createReadStream(packageFile('docs/openapi.json')), { type });
  }

  @Get('docs')
  @Header('content-type', 'text/html; charset=utf-8')
  @Header('content-security-policy', POLICY)
  page(): string {
    return PAGE;
  }

  @Get('docs/:file')
  asset(@Param('file') file: string): StreamableFile {
    if (file === 'start.js') return new StreamableFile(Buffer.from(START), { type: SCRIPT });
    const type = SWAGGER_FILES.get(file);
    if (!type) throw Refusal.notFound('file');
    const path = createRequire(__filename).resolve(`swagger-ui-dist/${file}`);
    return new StreamableFile(createReadStream(path), { type });
  }
}
