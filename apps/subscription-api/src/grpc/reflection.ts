import { fromJSON, type MessageTypeDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { readFileSync } from 'node:fs';
import { packageFile } from '../reference/package-file';

/** A `FileDescriptorSet`, read only so far as to tell its files apart. */
const FILE_SET = fromJSON({
  nested: { FileSet: { fields: { file: { id: 1, rule: 'repeated', type: 'bytes' } } } },
}).FileSet as MessageTypeDefinition<object, { file: Buffer[] }>;

/**
 * Serves the descriptors that buf compiled. Those of proto-loader lack their imports and misname
 * the entries of maps, so strict clients refuse them.
 */
export function createReflection(): ReflectionService {
  const fileDescriptorProtos = ['cartwire', 'health']
    .map((name) => readFileSync(packageFile(`libs/schema/proto/${name}.binpb`)))
    .flatMap((set) => FILE_SET.deserialize(set).file);
  return new ReflectionService({ compiled: { ...FILE_SET, fileDescriptorProtos } });
}
