import { sqlMigration } from './sql-migration';

export const embeddedLog = sqlMigration('EmbeddedLog1797850000003', ``);
