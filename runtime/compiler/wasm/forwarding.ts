// Replaces a load with a local that already holds its value. V8 repeats every load from shared memory, and one that
// follows a store to a neighbouring point can stall the processor. Every store is still made, and in its place.
import { KnownLoad, KnownStore, Mark, NOTHING, Opening, Target, Whole } from './code';
import type { Cell, Code, Local, Structured, ValueType } from './code';

/** An access in the code that is being written, which can still be changed to leave its value in a local too. */
interface Source {
  readonly access: KnownLoad | KnownStore;
  readonly slot: Code[];
}

/** What memory holds at an address. On every path to here, one of `sources` was the last to touch it. */
interface Fact {
  readonly address: number;
  readonly cell: Cell;
  readonly sources: readonly Source[];
}

/** The most recently used come last. Nothing where no path leads. */
type Facts = readonly Fact[] | undefined;

/** Only a value that is used again takes a register. One from further back would be spilled, and cost more than a load. */
const MOST_FACTS = 32;
/** V8's time to compile grows with locals times branches, and a chain of ELSIFs or one expression is never cut up. */
const MOST_LOCALS = 512;

function factAbout({ address, cell }: Pick<Fact, 'address' | 'cell'>, facts: Facts): Fact | undefined {
  return facts?.find((fact) => fact.address === address && fact.cell === cell);
}

function onBothPaths(one: Facts, other: Facts): Facts {
  if (!one || !other || one === other) return one ?? other;
  const both: Fact[] = [];
  for (const fact of one) {
    const match = other.includes(fact) ? fact : factAbout(fact, other);
    if (match === fact) both.push(fact);
    else if (match) both.push({ ...fact, sources: [...new Set([...fact.sources, ...match.sources])] });
  }
  return both;
}

function keptIn(local: Local, access: KnownLoad | KnownStore): Code {
  if (access instanceof KnownLoad) return local.tee(access.code);
  const { code, narrow } = access;
  return [local.tee(NOTHING), code, narrow ? local.set(narrow(local.get)) : NOTHING];
}

class Forwarder {
  private facts: Facts = [];
  private isInRareCode = false;
  private localsLeft = MOST_LOCALS;
  private readonly atBranches = new Map<Target, Facts>();
  private readonly locals = new Map<Cell, Map<number, Local>>();

  constructor(private readonly newLocal: (type: ValueType) => Local) {}

  rewrite(code: Code, into: Code[] = []): Code[] {
    if (typeof code === 'number' || code instanceof Whole) into.push(code);
    else if (Array.isArray(code)) for (const part of code as readonly Code[]) this.rewrite(part, into);
    else if (code instanceof KnownLoad) into.push(this.load(code));
    else if (code instanceof KnownStore) into.push(this.store(code));
    else if (code instanceof Mark) this.facts = code === Mark.deadEnd ? undefined : this.facts && [];
    else if (code instanceof Target) {
      this.atBranches.set(code, onBothPaths(this.atBranches.get(code), this.facts));
      into.push(code);
    } else into.push(this.structured(code as Structured));
    return into;
  }

  private structured(code: Structured): Structured {
    const { opcode, target } = code;
    // A loop's body is also entered from its own end, which has not been seen yet.
    const atStart = (this.facts = opcode === Opening.loop ? this.facts && [] : this.facts);
    const body = this.side(code.body, code.isLikely === false);
    let otherwise: Code | undefined;
    if (opcode === Opening.if) {
      const afterBody = this.facts;
      this.facts = atStart;
      if (code.otherwise !== undefined) otherwise = this.side(code.otherwise, code.isLikely === true);
      this.facts = onBothPaths(afterBody, this.facts);
    }
    if (opcode !== Opening.loop) this.facts = onBothPaths(this.facts, this.atBranches.get(target));
    this.atBranches.delete(target);
    return { opcode, result: code.result, target, body, otherwise, isLikely: code.isLikely };
  }

  private side(code: Code, isRare: boolean): Code {
    const outer = this.isInRareCode;
    this.isInRareCode ||= isRare;
    const rewritten = this.rewrite(code);
    this.isInRareCode = outer;
    return rewritten;
  }

  private load(load: KnownLoad): Code {
    // The usual path is not to hold a register for it.
    if (this.isInRareCode) return load.code;
    const { facts } = this;
    const known = factAbout(load, facts);
    if (!facts || !known) return this.learn(load, facts);
    this.facts = [...facts.filter((fact) => fact !== known), known];
    const local = this.localFor(known);
    return local ? this.keep(local, known).get : load.code;
  }

  private store(store: KnownStore): Code {
    const end = store.address + store.cell.bytes;
    const untouched = this.facts?.filter(
      ({ address, cell }) => address + cell.bytes <= store.address || address >= end,
    );
    return this.learn(store, untouched);
  }

  private learn(access: KnownLoad | KnownStore, others: Facts): Code {
    const { address, cell, code } = access;
    const slot = [code];
    this.facts = others && [...others.slice(1 - MOST_FACTS), { address, cell, sources: [{ access, slot }] }];
    return slot;
  }

  private localFor({ address, cell }: Fact): Local | undefined {
    const ofCell = this.locals.get(cell) ?? new Map<number, Local>();
    if (!ofCell.has(address) && this.localsLeft > 0) {
      this.localsLeft--;
      this.locals.set(cell, ofCell.set(address, this.newLocal(cell.type)));
    }
    return ofCell.get(address);
  }

  private keep(local: Local, { sources }: Fact): Local {
    for (const { access, slot } of sources) if (slot[0] === access.code) slot[0] = keptIn(local, access);
    return local;
  }
}

/** The body of a function, doing the same with fewer loads. */
export function withForwarding(code: Code, newLocal: (type: ValueType) => Local): Code {
  return new Forwarder(newLocal).rewrite(code);
}
