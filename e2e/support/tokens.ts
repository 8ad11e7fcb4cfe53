import { createRequire } from 'node:module';

const { Murmur3Tokenizer } = createRequire(import.meta.url)('cassandra-driver/lib/tokenizer');

/** The token of an int key, by the DataStax driver's hash. */
export const tokenOf = (key: number) => {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(key);
  const hash = new Murmur3Tokenizer().hash(bytes).getValue();
  return BigInt.asIntN(
    64,
    [3, 2, 1, 0].reduce((token, part) => (token << 16n) | BigInt(hash.getUint16(part)), 0n),
  );
};
