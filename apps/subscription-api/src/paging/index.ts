export * from './page';
export * from './page-query';
export * from './pager';
export * from './paging.module';
