import type { Executor, Prepared } from '../cql/requests';
import { type Binder, binderFor } from './binding';
import type { CodecRegistry } from './codecs/registry';

export interface Plan extends Prepared {
  readonly keyspace: string | undefined;
  readonly bind: Binder;
}

const PLANS_KEPT = 1000;

/** A JavaScript number does not say whether it is an int or a double, so whatever has values is prepared first. */
export class Plans {
  readonly #executor: Executor;
  readonly #codecs: CodecRegistry;
  readonly #plans = new Map<string, Plan>();

  constructor(executor: Executor, codecs: CodecRegistry) {
    this.#executor = executor;
    this.#codecs = codecs;
  }

  cached(cql: string, keyspace: string | undefined): Plan | undefined {
    const plan = this.#plans.get(cql);
    return plan?.keyspace === keyspace ? plan : undefined;
  }

  async prepare(cql: string, keyspace: string | undefined): Promise<Plan> {
    const cached = this.cached(cql, keyspace);
    if (cached) return cached;
    const prepared = await this.#executor.prepare(cql, keyspace);
    const plan = { ...prepared, keyspace, bind: binderFor(prepared.variables, this.#codecs) };
    if (this.#plans.size >= PLANS_KEPT) this.clear();
    this.#plans.set(cql, plan);
    return plan;
  }

  clear(): void {
    this.#plans.clear();
  }
}
