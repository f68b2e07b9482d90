import type { Span } from '../../diagnostics';
import type { CaseBranch, Expression, IfBranch, Otherwise, Statement } from '../syntax';
import type { Cursor } from './cursor';
import { startsDeclaration } from './declarations';
import { parseExpression, parseReference } from './expressions';
import { CLOSERS, OPENERS, sectionOf } from './keywords';
import type { Token } from './lexer';

function endsStatement({ key }: Token): boolean {
  return key === ';' || OPENERS.has(key) || CLOSERS.has(key) || sectionOf(key) !== undefined;
}

export class StatementParser {
  /** The closing keywords that each enclosing block waits for. */
  private readonly awaited: (readonly string[])[] = [];

  constructor(private readonly cursor: Cursor) {}

  /**
   * Reads up to a declaration, or a keyword that this block or one around it waits for.
   * `branch` is offered each leading expression, and says whether it took it as the values of a CASE branch.
   */
  block(closers: readonly string[], branch?: (first: Expression, before: Statement[]) => boolean): Statement[] {
    const { cursor } = this;
    const body: Statement[] = [];
    this.awaited.push(closers);
    while (!this.atBlockEnd()) {
      if (cursor.accept(';')) continue;
      const start = cursor.token;
      const statement = cursor.recover(
        () => this.statement((first) => branch?.(first, body) ?? false),
        (token) => token !== start && endsStatement(token),
      );
      if (statement) body.push(statement);
    }
    this.awaited.pop();
    return body;
  }

  /** Takes the keyword that closes what `opener` began, or reports that it is missing. */
  close(closer: string, opener: Token): void {
    if (this.cursor.accept(closer)) return;
    this.cursor.findings.error(opener.span, `This ${opener.key} has no ${closer}.`);
  }

  private atBlockEnd(): boolean {
    const { key } = this.cursor.token;
    if (CLOSERS.has(key)) return this.awaited.some((closers) => closers.includes(key));
    return this.cursor.atEnd || startsDeclaration(this.cursor);
  }

  private statement(isBranch: (first: Expression) => boolean): Statement | undefined {
    const { cursor } = this;
    const { key, span } = cursor.token;
    if (OPENERS.has(key) && !(key === 'FOR' && cursor.peek().key === '(')) {
      const opener = cursor.advance();
      return cursor.nested(() => this.compound(opener));
    }
    if (key === 'EXIT' || key === 'RETURN' || (key === 'CONTINUE' && cursor.peek().key === ';')) {
      cursor.advance();
      cursor.semicolon();
      return { kind: key === 'EXIT' ? 'exit' : key === 'RETURN' ? 'return' : 'continue', span };
    }
    if (CLOSERS.has(key)) {
      cursor.findings.error(cursor.advance().span, `This ${key} belongs to nothing that is open.`);
      return undefined;
    }
    if (key === 'ELSEIF' && cursor.peek().key !== ':=') cursor.reject(span, 'Write ELSIF, not ELSEIF.');
    const first = parseExpression(cursor);
    return isBranch(first) ? undefined : this.simple(first);
  }

  private simple(first: Expression): Statement {
    const { cursor } = this;
    if (first.kind === 'call' && !cursor.at(':=')) {
      cursor.semicolon();
      return first;
    }
    if (first.kind === 'binary' && !cursor.at(':=')) {
      cursor.reject(first.span, 'An expression cannot stand alone. To assign, write ":=".');
    }
    if (!cursor.accept(':=')) cursor.fail('":=" or "("');
    const value = parseExpression(cursor);
    const span = cursor.since(first.span);
    cursor.semicolon();
    return { kind: 'assign', target: first, value, span };
  }

  private compound(opener: Token): Statement | undefined {
    if (opener.key === 'IF') return this.ifStatement(opener);
    if (opener.key === 'CASE') return this.caseStatement(opener);
    if (opener.key === 'FOR') return this.forLoop(opener);
    return opener.key === 'WHILE' ? this.whileLoop(opener) : this.repeatLoop(opener);
  }

  /** Reads up to and including `keyword`. After an error the body is still read, for its own errors. */
  private heading<T>(keyword: string, parse: () => T): T | undefined {
    const { cursor } = this;
    const whole = (): T => {
      const result = parse();
      if (!cursor.at(keyword)) cursor.fail(keyword);
      return result;
    };
    const result = cursor.recover(whole, (token) => token.key === keyword || endsStatement(token));
    cursor.accept(keyword);
    return result;
  }

  private expressionBefore(keyword: string): Expression | undefined {
    return this.heading(keyword, () => parseExpression(this.cursor));
  }

  private otherwise(closer: string, opener: Token): Otherwise {
    const { span } = this.cursor.token;
    const found = this.cursor.accept('ELSE')
      ? { otherwise: this.block([closer]), elseWord: { span } }
      : { otherwise: [] };
    this.close(closer, opener);
    return found;
  }

  private ifStatement(opener: Token): Statement {
    const branches: IfBranch[] = [];
    do {
      const { span } = this.cursor.previous;
      const condition = this.expressionBefore('THEN');
      const body = this.block(['ELSIF', 'ELSE', 'END_IF']);
      if (condition) branches.push({ condition, body, span });
    } while (this.cursor.accept('ELSIF'));
    return { kind: 'if', branches, ...this.otherwise('END_IF', opener), span: opener.span };
  }

  private caseStatement(opener: Token): Statement | undefined {
    const { cursor } = this;
    const selector = this.expressionBefore('OF');
    const errorsBefore = cursor.findings.count;
    const heads: { values: CaseBranch['values']; span: Span; start: number }[] = [];
    const statements = this.block(['ELSE', 'END_CASE'], (first, before) => {
      if (!cursor.at(':') && !cursor.at(',') && !cursor.at('..')) return false;
      heads.push({ values: this.caseValues(first), span: cursor.since(first.span), start: before.length });
      return true;
    });
    if ((heads[0]?.start ?? statements.length) > 0 && cursor.findings.count === errorsBefore) {
      cursor.findings.error(statements[0].span, 'A statement in a CASE needs a value before it, such as "1:".');
    }
    const branches = heads.map(({ values, span, start }, index) => ({
      values,
      body: statements.slice(start, heads[index + 1]?.start),
      span,
    }));
    const otherwise = this.otherwise('END_CASE', opener);
    return selector && { kind: 'case', selector, branches, ...otherwise, span: opener.span };
  }

  private caseValues(first: Expression): CaseBranch['values'] {
    const { cursor } = this;
    const values = [];
    for (let from = first; ; from = parseExpression(cursor)) {
      values.push(cursor.accept('..') ? { from, to: parseExpression(cursor) } : { from });
      if (!cursor.accept(',')) break;
    }
    cursor.expect(':');
    return values;
  }

  private forLoop(opener: Token): Statement | undefined {
    const { cursor } = this;
    const range = this.heading('DO', () => {
      const variable = parseReference(cursor);
      cursor.expect(':=');
      const from = parseExpression(cursor);
      cursor.expect('TO');
      const to = parseExpression(cursor);
      return { variable, from, to, by: cursor.accept('BY') ? parseExpression(cursor) : undefined };
    });
    const body = this.block(['END_FOR']);
    this.close('END_FOR', opener);
    return range && { kind: 'for', ...range, body, span: opener.span };
  }

  private whileLoop(opener: Token): Statement | undefined {
    const condition = this.expressionBefore('DO');
    const body = this.block(['END_WHILE']);
    this.close('END_WHILE', opener);
    return condition && { kind: 'while', condition, body, span: opener.span };
  }

  private repeatLoop(opener: Token): Statement | undefined {
    const { cursor } = this;
    const body = this.block(['UNTIL', 'END_REPEAT']);
    const until = (): Expression => {
      cursor.expect('UNTIL');
      return parseExpression(cursor);
    };
    const condition = cursor.recover(until, endsStatement);
    cursor.accept(';');
    this.close('END_REPEAT', opener);
    return condition && { kind: 'repeat', condition, body, span: opener.span };
  }
}
