import { waitFor } from '@cartwire/testing';
import { type Admin, Kafka, logLevel, type PartitionMetadata } from 'kafkajs';
import type { Rig } from '../rig/rig';

type Partition = PartitionMetadata & { topic: string };

const PATIENCE = { timeoutMs: 120_000 };

/** Who leads the partitions of one product's streams. */
export class Leaders {
  constructor(
    private readonly admin: Admin,
    private readonly topics: string[],
  ) {}

  async busiestOf(brokers: number[]): Promise<number> {
    const partitions = await this.read();
    const led = (id: number): number => partitions.filter(({ leader }) => leader === id).length;
    return brokers.reduce((best, id) => (led(id) > led(best) ? id : best));
  }

  awaitNoneLedBy(broker: number): Promise<void> {
    return this.awaitAll('new leaders', ({ leader }) => leader >= 0 && leader !== broker);
  }

  awaitInSync(): Promise<void> {
    return this.awaitAll('three replicas in sync', ({ isr }) => isr.length === 3);
  }

  /** kafkajs cannot ask for an election, but a leader that is no longer a replica must give way. */
  async moveLeaders(): Promise<void> {
    const before = await this.read();
    const others = ({ replicas, leader }: Partition): number[] =>
      replicas.filter((id) => id !== leader);
    await this.reassign(before, others);
    await this.awaitAll(
      'every leader to move',
      (now, index) => now.leader !== before[index]?.leader,
    );
    await this.reassign(before, (partition) => [...others(partition), partition.leader]);
    await this.awaitInSync();
  }

  private async read(): Promise<Partition[]> {
    const { topics } = await this.admin.fetchTopicMetadata({ topics: this.topics });
    const name = ({ topic, partitionId }: Partition): string => `${topic} ${partitionId}`;
    return topics
      .flatMap(({ name: topic, partitions }) => partitions.map((each) => ({ ...each, topic })))
      .sort((a, b) => name(a).localeCompare(name(b)));
  }

  private async awaitAll(
    what: string,
    holds: (partition: Partition, index: number) => boolean,
  ): Promise<void> {
    await waitFor(async () => (await this.read()).every(holds), { what, ...PATIENCE });
  }

  private reassign(partitions: Partition[], to: (each: Partition) => number[]): Promise<void> {
    return this.admin.alterPartitionReassignments({
      topics: this.topics.map((topic) => ({
        topic,
        partitionAssignment: partitions
          .filter((each) => each.topic === topic)
          .map((each) => ({ partition: each.partitionId, replicas: to(each) })),
      })),
    });
  }
}

export async function withLeaders(
  { servers, product }: Rig,
  work: (leaders: Leaders) => Promise<void>,
): Promise<void> {
  const brokers = servers.kafka.brokers.slice(0, 1);
  const admin = new Kafka({ brokers, logLevel: logLevel.NOTHING }).admin();
  await admin.connect();
  try {
    const topics = (await admin.listTopics()).filter((name) =>
      name.startsWith(product.streamPrefix),
    );
    await work(new Leaders(admin, topics));
  } finally {
    await admin.disconnect();
  }
}
