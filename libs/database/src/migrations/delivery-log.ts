import { sqlMigration } from './sql-migration';

export const deliveryLog = sqlMigration('DeliveryLog1797850000005', ``);
