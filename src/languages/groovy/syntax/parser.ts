import { notSupported, syntaxError } from './faults.js';
import { hasModifiers, StatementParser } from './statement-parser.js';
import type { ClassDefinition, EnumValue, Method, Modifiers, Program, TypeName } from './tree.js';

type Members = Pick<ClassDefinition, 'name' | 'fields' | 'methods' | 'constructors' | 'staticBlocks'>;

const membersOf = (name: string): Members => ({
  name,
  fields: [],
  methods: [],
  constructors: [],
  staticBlocks: [],
});

/** Reads what stands at the top of a script: imports, classes, methods and statements. */
class Parser extends StatementParser {
  readonly #program: Program = { imports: [], classes: [], methods: [], fields: [], body: [] };

  program(): Program {
    this.each(
      () => this.peek().kind === 'end',
      () => this.#topLevel(),
    );
    return this.#program;
  }

  protected anonymousMethods(): Method[] {
    const { offset } = this.expect('{');
    const members = membersOf('');
    this.#members(members);
    if (members.fields.length > 0) throw notSupported('A field in an anonymous class', offset);
    return members.methods;
  }

  #topLevel(): void {
    const { body, fields, methods } = this.#program;
    if (this.takes('package')) return void this.qualifiedName();
    if (this.takes('import')) return this.#import();
    if (this.at('synchronized') && this.at('(', 1)) return void body.push(this.statement());
    const modifiers = this.modifiers();
    if (this.#atClass()) return this.#class(modifiers);
    if (!hasModifiers(modifiers) && !this.atTypedName()) return void body.push(this.statement());
    this.skipGenerics();
    const type = this.optionalType();
    if (this.#atMethod()) methods.push(...this.#method(modifiers, type));
    else if (modifiers.annotations.some(({ name }) => name === 'Field'))
      fields.push(...this.declaration(type).variables);
    else body.push(this.declaration(type));
  }

  #import(): void {
    const isStatic = this.takes('static');
    const { offset } = this.peek();
    let name = this.qualifiedName();
    if (this.takes('.')) name += `.${this.expect('*').text}`;
    this.#program.imports.push({ name, isStatic, offset, alias: this.takes('as') ? this.name() : undefined });
  }

  #atClass(): boolean {
    if (this.at('trait') && this.atName(1)) throw notSupported('A trait', this.peek().offset);
    return this.at('class') || this.at('enum') || this.at('interface');
  }

  #atMethod(): boolean {
    return this.atName() && this.at('(', 1);
  }

  /** Gives nothing for a method that has no body. */
  #method({ words }: Modifiers, returns: TypeName | undefined): Method[] {
    const name = this.name();
    this.expect('(');
    const parameters = this.parameters(')');
    if (this.takes('throws')) this.#types();
    return this.at('{')
      ? [{ name, returns, parameters, isStatic: words.has('static'), body: this.block() }]
      : [];
  }

  #types(): TypeName[] {
    return this.separated(',', () => this.type());
  }

  #class({ annotations }: Modifiers, outer?: string): void {
    const keyword = this.next().text;
    const { offset } = this.peek();
    const members = membersOf(this.name());
    if (this.#program.classes.some(({ name }) => name === members.name)) {
      throw syntaxError(`The class ${members.name} is defined twice`, offset);
    }
    this.skipGenerics();
    const extended = this.takes('extends') ? this.#types() : [];
    const implemented = this.takes('implements') ? this.#types() : [];
    const [superclass, interfaces] =
      keyword === 'interface' ? [undefined, extended] : [extended[0], implemented];
    this.expect('{');
    const constants = keyword === 'enum' ? this.#enumValues() : undefined;
    this.#program.classes.push({ ...members, offset, outer, annotations, superclass, interfaces, constants });
    this.nested(() => this.#members(members, keyword === 'interface'));
  }

  #enumValues(): EnumValue[] {
    const constants: EnumValue[] = [];
    while (this.atName() && (!this.atName(1) || this.peek(1).startsLine)) {
      constants.push({ name: this.name(), values: this.takes('(') ? this.callArguments(')') : [] });
      if (this.at('{')) throw notSupported('An enum constant with a body', this.peek().offset);
      if (!this.takes(',')) break;
    }
    return constants;
  }

  #members(members: Members, isInterface = false): void {
    this.each(
      () => this.takes('}'),
      () => this.#member(members, isInterface),
    );
  }

  #member(members: Members, isInterface: boolean): void {
    const modifiers = this.modifiers();
    if (this.#atClass()) return this.#class(modifiers, members.name);
    if (this.at('{') && modifiers.words.has('static')) return void members.staticBlocks.push(this.block());
    this.skipGenerics();
    const type = this.optionalType();
    if (this.#atMethod()) {
      const list = !type && this.at(members.name) ? members.constructors : members.methods;
      list.push(...this.#method(modifiers, type));
      return;
    }
    if (!type && !hasModifiers(modifiers)) throw this.expected('a field, a method or a constructor');
    const ofField = isInterface ? { ...modifiers, words: new Set(['static']) } : modifiers;
    for (const variable of this.declaration(type).variables)
      members.fields.push({ ...variable, modifiers: ofField });
  }
}

/** Throws a `ConfigError` whose offset counts from the start of `source`. */
export function parse(source: string): Program {
  return new Parser(source).program();
}
