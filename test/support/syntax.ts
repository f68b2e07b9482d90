// Prints syntax trees as short texts, so that a test can state a whole tree in one line.
import { Diagnostics } from '../../runtime/diagnostics';
import { attempt, Findings } from '../../runtime/language/findings';
import { parseSource } from '../../runtime/language/parse';
import { parseExpression, parseFragment } from '../../runtime/language/st/expressions';

export function parse(format, text, file = 'main') {
  const diagnostics = new Diagnostics();
  const unit = parseSource({ file, text }, format, diagnostics);
  const places = diagnostics.all.map(({ code, line, column }) => `${code} ${line}:${column}`);
  return { unit, places, messages: diagnostics.all.map(({ message }) => message) };
}

/** Reads one expression such as `tanks[1].level`, or gives nothing. */
export function parseExpressionText(text) {
  const findings = new Findings('', new Diagnostics());
  const expression = attempt(() => parseFragment(text, findings.span(1, 1, 0), findings, parseExpression));
  return findings.count === 0 ? expression : undefined;
}

/** The unit of a text that must have no errors. */
export function unitOf(format, text, file?) {
  const { unit, messages } = parse(format, text, file);
  expect(messages).toEqual([]);
  return unit;
}

export function showBody({ body }) {
  return (body.statements ?? body.lines).map(show);
}

const list = (nodes) => nodes.map(show).join(', ');
const block = (nodes) => `{${nodes.map(show).join('; ')}}`;
const ranges = (all) => all.map(({ from, to }) => show(from) + (to ? `..${show(to)}` : '')).join(', ');
const prefix = ({ type }) => (type ? `${type}#` : '');

const PRINTERS = {
  name: (n) => n.text,
  bool: (n) => `<${n.value}>`,
  integer: (n) => `<${prefix(n)}${n.value}${n.pattern ? ' bits' : ''}>`,
  real: (n) => `<${prefix(n)}${n.value} real>`,
  time: (n) => `<${n.milliseconds} ms>`,
  string: (n) => ('value' in n ? JSON.stringify(n.value) : `STRING${n.length ? show(n.length) : ''}`),
  member: (n) => `${show(n.object)}->${n.member}`,
  index: (n) => `${show(n.object)}[${list(n.subscripts)}]`,
  unary: (n) => `(${n.operator} ${show(n.operand)})`,
  binary: (n) => `(${show(n.left)} ${n.operator} ${show(n.right)})`,
  call: (n) =>
    `${show(n.callee)}(${n.args.map((a) => (a.name ? a.name + (a.output ? '=>' : ':=') : '') + show(a.value)).join(', ')})`,
  assign: (n) => `${show(n.target)} := ${show(n.value)}`,
  if: (n) => `if ${n.branches.map((b) => `${show(b.condition)} ${block(b.body)} `).join('')}else ${block(n.otherwise)}`,
  case: (n) =>
    `case ${show(n.selector)} ${n.branches.map((b) => `${ranges(b.values)}: ${block(b.body)} `).join('')}else ${block(n.otherwise)}`,
  for: (n) => `for ${list([n.variable, n.from, n.to, n.by].filter(Boolean))} ${block(n.body)}`,
  while: (n) => `while ${show(n.condition)} ${block(n.body)}`,
  repeat: (n) => `repeat ${block(n.body)} ${show(n.condition)}`,
  instruction: (n) => [n.mnemonic, ...n.operands.map(show), ...(n.note ? [`;${n.note}`] : [])].join(' '),
  pointer: (n) => `${n.name}:`,
  statement: (n) => `;${n.text}`,
  named: (n) => n.name,
  array: (n) => `ARRAY[${ranges(n.ranges)}] OF ${show(n.element)}`,
  elements: (n) => `[${n.elements.map((e) => `${e.repeat}x${show(e.value)}`).join(', ')}]`,
  members: (n) => `(${n.members.map((m) => `${m.name}=${show(m.value)}`).join(', ')})`,
  structure: (n) => `${n.name} {${n.members.map(showVariable).join('; ')}}`,
  alias: (n) => `${n.name} = ${show(n.type)}`,
};

export function show(node) {
  return PRINTERS[node.kind]?.(node) ?? node.kind;
}

export function showVariable({ section, constant, retain, name, device, type, initial, comment }) {
  const parts = [section, constant && 'constant', retain && 'retain', name, device && `AT ${show(device)}`, show(type)];
  return [...parts, initial && `:= ${show(initial)}`, comment && `;${comment}`].filter(Boolean).join(' ');
}
