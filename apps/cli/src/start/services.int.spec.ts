import { loadServices } from './services';

/** They cost memory and start-up time, and one import of an API feature's index would bring them in. */
const FOR_THE_API = ['@nestjs/swagger', '@grpc/grpc-js', 'class-validator'];
const AT_FIRST_USE = ['typeorm', 'nodemailer', 'ajv', 'ajv-formats'];

it('the services on the path of an event load no package of the API', async () => {
  const loaded: string[] = [];
  for (const name of [...FOR_THE_API, ...AT_FIRST_USE]) {
    jest.doMock(name, () => loaded.push(name) && jest.requireActual(name));
  }
  await import('@cartwire/upkeep/tables');
  await loadServices(['event-ingest', 'dispatcher', 'retry-scheduler']);
  expect(loaded).toEqual([]);
  await loadServices(['subscription-api']);
  expect(loaded).toContain('@nestjs/swagger');
  expect(loaded).not.toContain('nodemailer');
});
