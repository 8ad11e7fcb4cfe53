import { fromArray } from '../../../cql/bytes';
import type { Components } from '../contracts';
import {
  checksummedChunks,
  type Chunks,
  compressedChunks,
  type CompressionInfo,
  type Decompress,
  plainChunks,
  readCompressionInfo,
} from './chunks';
import { DamagedFile } from './damage';
import { Component, type Descriptor, type Features, featuresOf, fileName } from './descriptor';
import { type Input, inputOver } from './input';

/** The files of one SSTable, with the names that errors call them by. */
export class ComponentFiles {
  readonly features: Features;
  private readonly descriptor: Descriptor;
  private readonly components: Components;

  constructor(descriptor: Descriptor, components: Components) {
    this.descriptor = descriptor;
    this.components = components;
    this.features = featuresOf(descriptor.version);
  }

  name(component: string): string {
    return fileName(this.descriptor, component);
  }

  damaged(component: string, problem: string): DamagedFile {
    return new DamagedFile(this.name(component), problem);
  }

  has(component: string): boolean {
    return this.components.has(component);
  }

  /** Whether TOC.txt names it. */
  lists(component: string): boolean {
    return this.has(Component.contents) && fromArray(this.bytes(Component.contents)).split(/\s+/).includes(component);
  }

  bytes(component: string): Uint8Array {
    const bytes = this.components.get(component);
    if (bytes === undefined) throw this.damaged(component, 'it is missing');
    return bytes;
  }

  input(component: string): Input {
    return inputOver(this.bytes(component), this.name(component));
  }

  /** Decodes a component now, and again whenever it has been replaced. */
  decoded<T>(component: string, decode: (input: Input) => T): () => T {
    let source = this.bytes(component);
    let value = decode(this.input(component));
    return () => {
      if (this.components.get(component) !== source) {
        value = decode(this.input(component));
        source = this.bytes(component);
      }
      return value;
    };
  }

  /** Null if Data.db is not compressed. */
  compression(): CompressionInfo | null {
    if (!this.has(Component.compression)) return null;
    return readCompressionInfo(this.input(Component.compression), this.features);
  }

  dataChunks(decompressorFor: (compressor: string) => Decompress | undefined): Chunks {
    const name = this.name(Component.data);
    const data = this.bytes(Component.data);
    const info = this.compression();
    if (info === null) {
      const checked = this.has(Component.checksums);
      return checked ? checksummedChunks(name, data, this.input(Component.checksums)) : plainChunks(name, data);
    }
    const decompress = decompressorFor(info.compressor);
    if (!decompress) throw this.damaged(Component.compression, `it names an unknown compressor, ${info.compressor}`);
    return compressedChunks(name, data, info, decompress);
  }
}
