/** Cassandra's other compressors. Each library is fetched only when a file that needs it is brought in. */
import { type Decompress, decompressLz4, LZ4_COMPRESSOR } from './chunks';

type Unpack = (stored: Uint8Array, length: number) => Uint8Array;

/** Each is told the length, so that a chunk cannot ask for more memory than that. */
async function loadUnpack(compressor: string): Promise<Unpack | undefined> {
  switch (compressor) {
    case 'SnappyCompressor': {
      const { default: snappy } = await import('snappyjs');
      return (stored, length) => snappy.uncompress(stored, length);
    }
    case 'DeflateCompressor': {
      const { unzlibSync } = await import('fflate');
      return (stored, length) => unzlibSync(stored, { out: new Uint8Array(length) });
    }
    case 'ZstdCompressor': {
      const { decompress } = await import('fzstd');
      return (stored, length) => decompress(stored, new Uint8Array(length));
    }
    case 'NoopCompressor':
      return (stored) => stored;
    default:
      return undefined;
  }
}

export async function loadDecompressor(compressor: string): Promise<Decompress | undefined> {
  if (compressor === LZ4_COMPRESSOR) return decompressLz4;
  const unpack = await loadUnpack(compressor);
  if (!unpack) return undefined;
  return (stored, length) => {
    try {
      return unpack(stored, length);
    } catch {
      return null;
    }
  };
}
