import { STREAMS } from '@cartwire/messaging';
import { describeWithKafka, waitFor } from '@cartwire/testing';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { is, range, useShops } from './shop.fixture';

const VALUES = [null, Buffer.alloc(0), Buffer.from('{"not":"ours"}'), Buffer.alloc(64, 0xff)];

describeWithKafka('a record that is not ours', () => {
  const shops = useShops({ log: 'kafka' });

  test('stalls no partition of any stream, and is set aside', async () => {
    const { kafkaBrokers: brokers, streamPrefix, admin } = shops.stack;
    const kafka = new Kafka({ brokers, logLevel: logLevel.NOTHING });
    const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
    const metadata = kafka.admin();
    await Promise.all([producer.connect(), metadata.connect()]);
    const names = STREAMS.map((stream) => streamPrefix + stream);
    const { topics } = await metadata.fetchTopicMetadata({ topics: names });
    for (const { name, partitions } of topics) {
      const messages = partitions.flatMap(({ partitionId: partition }) =>
        VALUES.map((value) => ({ partition, key: 'stranger', value })),
      );
      await producer.send({ topic: name, messages });
    }
    await Promise.all([producer.disconnect(), metadata.disconnect()]);

    const opened = await Promise.all(
      range(8).map(() =>
        shops.open({ retry_schedule_seconds: [1] }, ({ number }) => (number === 1 ? 500 : 200)),
      ),
    );
    await Promise.all(opened.map((shop) => shop.publishMany(range(3))));
    await Promise.all(opened.map((shop) => shop.logged(3, is('success'))));
    await waitFor(async () => {
      const { text } = await admin.get('/v1/dead-letters?limit=100');
      for (const name of names.slice(0, 3)) expect(text).toContain(name.slice(streamPrefix.length));
      return true;
    });
  });
});
