/** A place in a user's file. Lines and columns count from 1; in a CSV the line is the row's first line. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export const DIAGNOSTIC_CODES = {
  syntax: 'The text cannot be read as a program, a table or YAML.',
  encoding: 'The character encoding of a file is unknown or ambiguous, or a text cannot be stored in the CPU.',
  'unreadable-file': 'A file is missing or cannot be opened.',
  'too-large': 'A file is over 32 MB, or the labels need more memory than the CPU has.',
  'too-deep': 'Brackets, statements or calls nest more than 200 deep.',
  'unsupported-cpu': 'The export is for a CPU family whose devices mean something else, such as FX.',
  'unknown-key': 'A project or scenario file has a key that means nothing there.',
  'missing-key': 'A project or scenario file lacks a required key.',
  'invalid-value': 'A setting has a value that it cannot take.',
  conflict: 'Two settings claim the same device, pin, name or address.',
  'unknown-label': 'A name is neither a declared label nor a device.',
  'unknown-type': 'A declaration names a data type that does not exist.',
  'unknown-member': 'A structure or function block has no such member or parameter.',
  'unknown-instruction': 'A name is neither an instruction nor a function.',
  'unsupported-instruction': 'The instruction needs hardware that rungate does not have.',
  'duplicate-name': 'A label, type, program or pointer is declared twice.',
  'invalid-declaration': 'A label cannot have this type, device or initial value.',
  'device-range': 'A device number is beyond the points that the CPU has.',
  'constant-range': 'A constant does not fit the type that it is used as.',
  'operand-count': 'An instruction or function has too many or too few operands.',
  'operand-type': 'An operand is not of a kind that the instruction takes.',
  'type-mismatch': 'Two values of different types meet without a conversion.',
  'read-only': 'A constant or an expression stands where something is written.',
  'rung-structure': 'The contacts, blocks and branches of a rung do not join up.',
  misplaced: 'An instruction or statement cannot stand here.',
  recursion: 'A function, function block or structure contains itself.',
  'pulse-point': 'A pulse instruction is aimed at a point that the 1 ms tick cannot reach.',
  'plant-access': 'A plant writes an output, or uses a device inside the controller.',
  'shared-memory':
    'A program writes CPU shared memory that is not its to write, or reads words that are not refreshed.',
  'will-fail': 'The instruction will raise an operation error whenever it runs.',
  'wide-store': 'A value of more than 16 bits is assigned to a word device, and so fills the devices after it too.',
  'double-coil': 'A coil, timer or counter is written in two places, so the later one undoes the earlier.',
  'unmapped-io': 'The program uses an X or Y that no pin or module is mapped to.',
  'pulse-limit': 'A pulse instruction is beyond the limits of a real CPU.',
  'skipped-pulse': 'A jump, GOEND, RETURN or subroutine can skip a pulse instruction, which then keeps running.',
  'interrupts-disabled': 'A fixed-scan or interrupt program never runs, because no program has an EI.',
  'wide-refresh':
    "How far a program reads a peer's shared memory is known only at run time, so all of it is refreshed.",
  'peer-access': 'The MC server is missing, or would turn away a CPU of the multiple CPU system.',
  'pin-in-use': 'A pin also belongs to the UART, I2C or SPI.',
  insecure: 'The monitor is served to other machines without TLS, or its certificate has expired.',
} as const;

export type DiagnosticCode = keyof typeof DIAGNOSTIC_CODES;

export interface Diagnostic extends Span {
  readonly severity: 'error' | 'warning';
  readonly code: DiagnosticCode;
  readonly message: string;
}

/** Collects findings, so that one run reports them all. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private errorCount = 0;

  get hasErrors(): boolean {
    return this.errorCount > 0;
  }

  error(code: DiagnosticCode, span: Span, message: string): void {
    this.errorCount++;
    this.add('error', code, span, message);
  }

  warn(code: DiagnosticCode, span: Span, message: string): void {
    this.add('warning', code, span, message);
  }

  private add(severity: Diagnostic['severity'], code: DiagnosticCode, span: Span, message: string): void {
    const { file, line, column, length } = span;
    const key = `${file}:${line}:${column}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.all.push({ file, line, column, length, severity, code, message });
  }
}
