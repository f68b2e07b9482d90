// Parsing a large program would stall the buses, so a thread does it. It starts with the first question, and ends
// when none has come for a while, which gives its memory back.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Refused } from '../../interface/gateway';
import type { BuiltFrom } from '../../project/built-from';
import type { Project } from '../../project/project';
import type { QUERIES } from './queries';

const IDLE_MS = 120_000;
/** Nearly all that the thread makes is kept, so V8's larger default would only be copied about. */
const YOUNG_GENERATION_MB = 6;

type Queries = typeof QUERIES;
type Args<Query extends keyof Queries> = Parameters<Queries[Query]> extends [unknown, ...infer Rest] ? Rest : never;

export interface Question {
  readonly id: number;
  readonly query: keyof Queries;
  readonly args: readonly unknown[];
}

export interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: unknown;
}

class SourceThread {
  hasEnded = false;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (answer: Omit<Answer, 'id'>) => void>();
  private readonly idle = setTimeout(() => this.retire(), IDLE_MS).unref();
  private asked = 0;

  constructor(readonly builtFrom: BuiltFrom) {
    this.worker = new Worker(join(__dirname, 'source-thread.js'), {
      name: 'sources',
      workerData: builtFrom,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.worker.on('message', (answer: Answer) => this.settle(answer));
    this.worker.once('error', (error) => this.fail(error));
    this.worker.once('exit', () => this.fail(new Error('the source thread ended with no answer')));
    this.worker.unref();
  }

  ask(query: Question['query'], args: Question['args']): Promise<unknown> {
    const id = this.asked++;
    this.idle.refresh();
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ id, query, args } satisfies Question);
      this.waiting.set(id, ({ result, error }) => (error ? reject(error as Error) : resolve(result)));
    });
  }

  /** Ends it, once what has been asked is answered. */
  retire(): void {
    this.hasEnded = true;
    clearTimeout(this.idle);
    if (this.waiting.size === 0) void this.worker.terminate();
  }

  private settle(answer: Answer): void {
    this.waiting.get(answer.id)?.(answer);
    this.waiting.delete(answer.id);
    if (this.hasEnded) this.retire();
  }

  private fail(error: unknown): void {
    this.hasEnded = true;
    for (const id of this.waiting.keys()) this.settle({ id, error });
  }
}

let thread: SourceThread | undefined;

/** Answers one of `QUERIES` for the programs of this project, which should be the one that runs. */
export async function askSources<Query extends keyof Queries>(
  { builtFrom }: Project,
  query: Query,
  ...args: Args<Query>
): Promise<ReturnType<Queries[Query]>> {
  if (!builtFrom) throw new Refused('this gateway has not kept its sources');
  if (thread?.builtFrom !== builtFrom || thread.hasEnded) {
    thread?.retire();
    thread = new SourceThread(builtFrom);
  }
  return (await thread.ask(query, args)) as ReturnType<Queries[Query]>;
}
