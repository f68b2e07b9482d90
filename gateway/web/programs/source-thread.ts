import '../../code-cache/use';
import { parentPort, workerData } from 'node:worker_threads';
import type { BuiltFrom } from '../../project/built-from';
import { RunningSources } from '../sources/running-sources';
import type { Answer, Question } from './ask-sources';
import { QUERIES } from './queries';

const sources = new RunningSources(workerData as BuiltFrom);

function answer({ id, query, args }: Question): Answer {
  try {
    return { id, result: (QUERIES[query] as (...all: unknown[]) => unknown)(sources, ...args) };
  } catch (error) {
    return { id, error };
  }
}

parentPort?.on('message', (question: Question) => parentPort?.postMessage(answer(question)));
