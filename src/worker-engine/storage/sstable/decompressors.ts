/** Cassandra's other compressors. Each library is fetched only when a file that needs it is brought in. */
import { type Decompress, decompressLz4, LZ4_COMPRESSOR } from './chunks';

type Unpack = (stored: Uint8Array, length: number) => Uint8Array;

/** Zstd may be asked for this much memory before it has produced a byte. */
const MAX_ZSTD_WINDOW = 1 << 26;

/** A chunk is one frame, whose header asks for a window: by an exponent, or by stating the content's size. */
function checkZstdFrame(frame: Uint8Array, length: number): void {
  const flags = frame[4];
  const isSingleSegment = (flags & 0x20) !== 0;
  if (!isSingleSegment && 2 ** (10 + (frame[5] >> 3)) > MAX_ZSTD_WINDOW) throw new RangeError('window');
  const sizeBytes = flags >> 6 === 0 ? Number(isSingleSegment) : 1 << (flags >> 6);
  const at = 5 + Number(!isSingleSegment) + [0, 1, 2, 4][flags & 3];
  const size = frame.subarray(at, at + sizeBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  if (size + (sizeBytes === 2 ? 256 : 0) > length) throw new RangeError('size');
}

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
      return (stored, length) => {
        checkZstdFrame(stored, length);
        return decompress(stored);
      };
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
