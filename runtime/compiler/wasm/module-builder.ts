// Writes the binary format. Every parameter and result is an i32, which is all that crosses to TypeScript unboxed.
import { PAGE_BYTES } from '../../memory/layout';
import { ByteWriter } from './byte-writer';
import { getGlobal, Local, Mark, unsigned, ValueType, type Code } from './code';
import { withForwarding } from './forwarding';
import { v128 } from './vectors';

export interface Signature {
  readonly parameters: number;
  readonly returns: boolean;
}

/** A function's locals. Temporaries are handed out like a stack, so that a long function needs few. */
export class Locals {
  readonly types: ValueType[] = [];
  private readonly free: Local[] = [];
  private readonly taken: Local[] = [];

  constructor(private readonly parameters: number) {}

  parameter(index: number): Local {
    return new Local(index, ValueType.i32);
  }

  permanent(type: ValueType = ValueType.i32): Local {
    return new Local(this.parameters + this.types.push(type) - 1, type);
  }

  temporary(type: ValueType = ValueType.i32): Local {
    const at = this.free.findLastIndex((local) => local.type === type);
    const local = at < 0 ? this.permanent(type) : this.free.splice(at, 1)[0];
    this.taken.push(local);
    return local;
  }

  /** The temporaries that `build` takes are free again afterwards, so code must be built in the order that it runs. */
  scoped(build: () => Code): Code {
    const mark = this.taken.length;
    const code = build();
    while (this.taken.length > mark) this.free.push(this.taken.pop() as Local);
    return code;
  }
}

const MUTABLE = 0x01;
/** Each is set when the scan thread takes up the module, so they must stay few. */
const MOST_CONSTANTS = 4096;

const name = (text: string): Code => [unsigned(Buffer.byteLength(text)), [...Buffer.from(text)]];
const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const i32s = (count: number): Code => vector(Array<Code>(count).fill(ValueType.i32));

/** V8 refuses a module with a vector in it on a processor that has neither SSE4.1 nor NEON. */
export function engineHasVectors(): boolean {
  const module = new ModuleBuilder(PAGE_BYTES);
  module.define(module.declare({ parameters: 0, returns: false }), (locals) => {
    const vector = locals.permanent(ValueType.v128);
    return vector.set(v128.not(vector.get));
  });
  return WebAssembly.validate(module.finish());
}

export class ModuleBuilder {
  private readonly signatures: Signature[] = [];
  private readonly imports: Code[] = [];
  private readonly functions: { type: number; body?: Uint8Array; hints?: Uint8Array }[] = [];
  private readonly exports: Code[] = [];
  private readonly table: number[] = [];
  private readonly constants = new Map<string, { index: number; global: Code }>();
  private readonly scratch = new ByteWriter();

  /** The globals are i32, and start at 0. `forwards` passes each function through `withForwarding`. */
  constructor(
    private readonly memoryBytes: number,
    private readonly globals = 0,
    private readonly forwards = false,
  ) {}

  /** Imports come first in the index space, so all of them must precede the first `declare`. */
  import(module: string, field: string, signature: Signature): number {
    return this.imports.push([name(module), name(field), 0x00, unsigned(this.typeOf(signature))]) - 1;
  }

  declare(signature: Signature): number {
    return this.imports.length + this.functions.push({ type: this.typeOf(signature) }) - 1;
  }

  define(index: number, build: (locals: Locals) => Code): number {
    const declared = this.functions[index - this.imports.length];
    const locals = new Locals(this.signatures[declared.type].parameters);
    const built = build(locals);
    const code = this.forwards ? withForwarding(built, (type) => locals.permanent(type)) : built;
    this.scratch.length = 0;
    this.scratch.write([vector(locals.types.map((type) => [1, type])), code, 0x0b]);
    declared.body = this.scratch.bytes.slice();
    if (this.scratch.hints.length > 0) {
      this.scratch.length = 0;
      this.scratch.write([unsigned(index), vector(this.scratch.hints.splice(0))]);
      declared.hints = this.scratch.bytes.slice();
    }
    return index;
  }

  /** Gives a constant from a global: V8 loads that in one instruction, and builds a float or a vector in several. */
  constant(type: ValueType, value: Code): Code {
    const key = String(ByteWriter.bytesOf(value));
    let constant = this.constants.get(key);
    if (!constant) {
      if (this.constants.size === MOST_CONSTANTS) return value;
      constant = { index: this.globals + this.constants.size, global: [type, MUTABLE, value, 0x0b] };
      this.constants.set(key, constant);
    }
    return getGlobal(constant.index);
  }

  export(field: string, index: number): void {
    this.exports.push([name(field), 0x00, unsigned(index)]);
  }

  /** Gives the slot by which `callSlot` reaches the function. */
  addToTable(index: number): number {
    return this.table.push(index) - 1;
  }

  callSlot(signature: Signature, slot: Code, ...args: Code[]): Code {
    return [args, slot, 0x11, unsigned(this.typeOf(signature)), 0, Mark.memoryChanged];
  }

  finish(): Uint8Array {
    const output = new ByteWriter();
    const section = (id: number, content: Code, more?: (writer: ByteWriter) => void): void => {
      const writer = new ByteWriter();
      writer.write(content);
      more?.(writer);
      output.write(id);
      output.writeSized(writer);
    };
    const pages = unsigned(this.memoryBytes / PAGE_BYTES);
    const slots = unsigned(this.table.length);
    const [SHARED_LIMITS, FUNCTION_REFERENCE] = [0x03, 0x70];
    output.write([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    section(
      1,
      vector(this.signatures.map(({ parameters, returns }) => [0x60, i32s(parameters), i32s(Number(returns))])),
    );
    section(2, vector([...this.imports, [name('cpu'), name('memory'), 0x02, SHARED_LIMITS, pages, pages]]));
    section(3, vector(this.functions.map(({ type }) => unsigned(type))));
    section(4, vector([[FUNCTION_REFERENCE, 0x01, slots, slots]]));
    const variables = Array<Code>(this.globals).fill([ValueType.i32, MUTABLE, 0x41, 0, 0x0b]);
    section(6, vector([...variables, ...[...this.constants.values()].map(({ global }) => global)]));
    section(7, vector(this.exports));
    section(9, vector([[0x00, 0x41, 0, 0x0b, vector(this.table.map(unsigned))]]));
    const hints = this.functions.flatMap(({ hints }) => (hints ? [hints] : []));
    section(0, [name('metadata.code.branch_hint'), unsigned(hints.length)], (writer) =>
      hints.forEach((bytes) => writer.append(bytes)),
    );
    section(10, unsigned(this.functions.length), (writer) => {
      for (const { body } of this.functions) {
        if (!body) throw new Error('A function was declared and never defined.');
        writer.write(unsigned(body.length));
        writer.append(body);
      }
    });
    return output.bytes;
  }

  private typeOf(signature: Signature): number {
    const at = this.signatures.findIndex(
      ({ parameters, returns }) => parameters === signature.parameters && returns === signature.returns,
    );
    return at >= 0 ? at : this.signatures.push(signature) - 1;
  }
}
