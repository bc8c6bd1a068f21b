export * from './conditions';
export * from './newest-first';
export * from './page';
export * from './page-query';
export * from './pager';
export * from './paging.module';
