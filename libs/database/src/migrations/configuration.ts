import { sqlMigration } from './sql-migration';

export const configuration = sqlMigration('Configuration1797850000004', ``);
