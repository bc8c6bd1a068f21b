import { sqlMigration } from './sql-migration';

export const carts = sqlMigration('Carts1797850000006', ``);
