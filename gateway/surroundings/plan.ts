// Reads, before the first scan, whatever an instruction must be able to reach without waiting.
import { parse } from 'node:path';
import { reasonOf } from '../../drivers/errors';
import { readWhole, type Folder } from '../../drivers/storage/folder';
import { filesOnDrives } from '../../drivers/storage/storage';
import { DEVICE_DATA_PATH, loadWords } from '../../drivers/storage/word-files';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import { Diagnostics } from '../../runtime/diagnostics';
import { FORMS } from '../../runtime/instructions/catalog';
import type { Declaration } from '../../runtime/instructions/declaration';
import { SURROUNDINGS } from '../../runtime/instructions/surroundings';
import { parseComments } from '../../runtime/language/parse';
import {
  DEVICE_DATA_WORDS,
  emptySurroundings,
  type Comments,
  type Preloaded,
  type SurroundingsPlan,
} from '../../runtime/surroundings/plan';
import { decode } from '../files/decode';
import type { Project } from '../project/project';
import { portablePath } from '../project/sources';
import { encodeComments } from './comments';

/** Of each kind, so that memory stays bounded. */
const MOST_PRELOADED = 32;

export function usesAny({ imports }: CompiledProject, declarations: readonly Declaration[]): boolean {
  return FORMS.some(({ key, declaration }) => declarations.includes(declaration) && imports.includes(key));
}

const stemOf = (path: string): string => parse(portablePath(path)).name.toUpperCase();

class Preloader {
  constructor(
    private readonly folder: Folder,
    private readonly trouble: (message: string) => void,
  ) {}

  one<Content>(path: string, load: (path: string) => Content): Content | undefined {
    try {
      return load(path);
    } catch (error) {
      this.trouble(`${path} in the state folder is left alone and not used: ${reasonOf(error)}`);
      return undefined;
    }
  }

  all<Content>(extension: string, load: (path: string) => Content): Preloaded<Content>[] {
    const files = filesOnDrives(this.folder).filter(({ name }) => name.toUpperCase().endsWith(extension));
    if (files.length > MOST_PRELOADED) this.trouble(`only the first ${MOST_PRELOADED} ${extension} files are used`);
    return files.slice(0, MOST_PRELOADED).flatMap(({ drive, name, path }) => {
      const content = this.one(path, load);
      return content === undefined ? [] : { drive, stem: stemOf(name), content };
    });
  }
}

function readCommentFile(folder: Folder, file: string, encoding: string | undefined): Map<string, string> {
  const found = new Diagnostics();
  const text = decode(readWhole(folder, file), file, encoding, found);
  const comments = text === undefined ? undefined : parseComments({ file, text }, found);
  if (!comments || found.hasErrors) throw new Error(found.all[0].message);
  return comments;
}

/** A state file that cannot be used goes to `trouble`. With `mayChange`, it reads what later programs might ask for too. */
export function planSurroundings(
  { layout, cpu, compiled, trace, encoding, commentFiles }: Project,
  folder: Folder,
  trouble: (message: string) => void,
  mayChange = false,
): SurroundingsPlan {
  const plan = { ...emptySurroundings(), trace };
  if (!mayChange && !usesAny(compiled, SURROUNDINGS)) return plan;

  const encode = (comments: ReadonlyMap<string, string>): Comments =>
    encodeComments(comments, layout, cpu.stringEncoding);
  const ownComments = commentFiles.map(({ path, comments }) => ({
    drive: 0,
    stem: stemOf(path),
    content: encode(comments),
  }));
  const preload = new Preloader(folder, trouble);
  return {
    ...plan,
    deviceData: preload.one(DEVICE_DATA_PATH, (path) => loadWords(folder, path, DEVICE_DATA_WORDS)),
    registerFiles: preload.all('.QDR', (path) => loadWords(folder, path, layout.devices.ZR.points)),
    comments: new Map(ownComments.flatMap(({ content }) => [...content])),
    commentFiles: [...preload.all('.QCD', (path) => encode(readCommentFile(folder, path, encoding))), ...ownComments],
  };
}
