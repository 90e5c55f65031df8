import { andThen } from '../../../base/maybe-promise.js';
import {
  checkedName,
  escapeAttribute,
  escapeText,
  parseXml,
  serializeXml,
  type XmlElement,
  type XmlNode,
} from '../../../payload/xml/index.js';
import * as jdk from '../../jdk/index.js';
import { Closure, toClosure } from '../runtime/closure.js';
import { invoke } from '../runtime/dispatch.js';
import { type Dynamic, GET, INVOKE, NOT_BUILT, SET } from '../runtime/dynamic.js';
import { perform, type Steps } from '../runtime/steps.js';
import { display, isTrue, mapOf } from '../runtime/values.js';
import { nodesIn } from './xml-trees.js';

const SETTINGS = [
  'doubleQuotes',
  'omitNullAttributes',
  'omitEmptyAttributes',
  'expandEmptyElements',
  'useDoubleQuotes',
  'encoding',
];

/** Writes elements as a builder's methods are called. */
class MarkupWriter {
  readonly settings: Map<string, unknown> = new Map();
  /** Declarations for the next element. */
  readonly namespaces: Map<string, string> = new Map();
  readonly prefixes: Set<string> = new Set();
  #depth = 0;
  #isTagOpen = false;
  #isAtStart = true;
  #hasChildElements = false;

  /** Without `indent`, it writes one line, as `StreamingMarkupBuilder` does. */
  constructor(
    private readonly emit: (text: string) => void,
    private readonly indent?: string,
  ) {}

  #isSet(...names: string[]): boolean {
    return names.some((name) => isTrue(this.settings.get(name)));
  }

  attributes(values: Iterable<readonly [unknown, unknown]>): string {
    const quote = this.#isSet('doubleQuotes', 'useDoubleQuotes') ? '"' : "'";
    let text = '';
    for (const [name, value] of values) {
      if (this.#isSet(value === null ? 'omitNullAttributes' : value === '' ? 'omitEmptyAttributes' : ''))
        continue;
      const escaped = escapeAttribute(display(value ?? ''));
      const quoted = quote === '"' ? escaped : escaped.replaceAll('&quot;', '"').replaceAll("'", '&apos;');
      text += ` ${checkedName(display(name))}=${quote}${quoted}${quote}`;
    }
    return text;
  }

  raw(text: string): void {
    this.emit(this.#isTagOpen ? `>${text}` : text);
    this.#isTagOpen = false;
  }

  instruction(target: string, content: unknown): void {
    const attributes = mapOf(content);
    this.raw(`<?${target}${attributes ? this.attributes(attributes) : ` ${display(content)}`}?>\n`);
  }

  #newLine(): string {
    return this.indent === undefined || this.#isAtStart ? '' : `\n${this.indent.repeat(this.#depth)}`;
  }

  /** Text, the nodes of a document, or what a closure builds. */
  *content(value: unknown, builder: Builder): Steps<void> {
    const nodes = nodesIn(value);
    if (value instanceof Closure)
      yield value.delegatingTo(builder).call(...(value.parameterCount > 0 ? [builder] : []));
    else this.raw(nodes ? nodes.map((node) => serializeXml(node)).join('') : escapeText(display(value)));
  }

  *element(name: string, values: readonly unknown[], builder: Builder): Steps {
    const declarations = Array.from(
      this.namespaces,
      ([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri] as const,
    );
    this.namespaces.clear();
    const attributes = [...values.flatMap((value) => Array.from(mapOf(value) ?? [])), ...declarations];
    this.raw(`${this.#newLine()}<${checkedName(name)}${this.attributes(attributes)}`);
    this.#isTagOpen = true;
    this.#isAtStart = this.#hasChildElements = false;
    this.#depth++;
    for (const value of values) {
      if (value === null || mapOf(value)) continue;
      // MarkupBuilder takes a node of a document as its text.
      yield* this.content(
        this.indent === undefined || value instanceof Closure ? value : display(value),
        builder,
      );
    }
    this.#depth--;
    if (this.#isTagOpen && !this.#isSet('expandEmptyElements'))
      this.emit(this.indent === undefined ? '/>' : ' />');
    else this.raw(`${this.#hasChildElements ? this.#newLine() : ''}</${name}>`);
    this.#isTagOpen = false;
    this.#hasChildElements = true;
    return name;
  }
}

/** `mkp`: what a builder writes besides elements. */
class Helper {
  constructor(readonly builder: Builder) {}

  get javaClassName(): string {
    return 'groovy.xml.MarkupBuilderHelper';
  }
}

class Builder implements Dynamic {
  constructor(
    readonly writer: MarkupWriter,
    readonly prefix = '',
  ) {}

  get javaClassName(): string {
    return 'groovy.xml.MarkupBuilder';
  }

  [INVOKE](name: string, values: readonly unknown[]): unknown {
    if (NOT_BUILT.has(name)) return undefined;
    const setting = SETTINGS.find((each) => `set${each}`.toLowerCase() === name.toLowerCase());
    if (setting) return this[SET](setting, values[0]);
    return perform(
      this.writer.element(this.prefix + name, values, this.prefix ? new Builder(this.writer) : this),
    );
  }

  [GET](name: string): unknown {
    if (name === 'mkp' || name === 'out') return new Helper(this);
    return this.writer.prefixes.has(name) ? new Builder(this.writer, `${name}:`) : undefined;
  }

  [SET](name: string, value: unknown): unknown {
    return SETTINGS.includes(name) ? this.writer.settings.set(name, value) : undefined;
  }
}

const yieldContent = ({ builder }: Helper, value: unknown): unknown =>
  perform(builder.writer.content(value, builder));

jdk.declareClass<Helper>({
  name: 'groovy.xml.MarkupBuilderHelper',
  methods: {
    yield: yieldContent,
    leftShift: (self, value) => andThen(yieldContent(self, value), () => self),
    yieldUnescaped: ({ builder }, text) => builder.writer.raw(display(text)),
    comment: ({ builder }, text) => builder.writer.raw(`<!-- ${display(text).replace(/-(?=-)/g, '- ')} -->`),
    xmlDeclaration({ builder: { writer } }, attributes = new Map()) {
      const encoding = writer.settings.get('encoding');
      const all = new Map<unknown, unknown>([['version', '1.0'], ...jdk.toMap(attributes)]);
      writer.instruction('xml', encoding ? all.set('encoding', encoding) : all);
    },
    pi({ builder }, instructions) {
      for (const [target, content] of jdk.toMap(instructions))
        builder.writer.instruction(display(target), content);
    },
    declareNamespace({ builder: { writer } }, namespaces) {
      for (const [prefix, uri] of jdk.toMap(namespaces)) {
        writer.namespaces.set(display(prefix), display(uri));
        writer.prefixes.add(display(prefix));
      }
    },
  },
});

/** An `IndentPrinter`. */
interface Printer {
  readonly javaClassName: 'groovy.util.IndentPrinter';
  readonly target: unknown;
  readonly indent: string | undefined;
}

const newPrinter = (target: unknown, indent: unknown = '  ', addsLines: unknown = true): Printer => ({
  javaClassName: 'groovy.util.IndentPrinter',
  target,
  indent: addsLines === false ? undefined : display(indent),
});

jdk.declareClass({ name: 'groovy.util.IndentPrinter', construct: newPrinter });
jdk.declareClass({
  name: 'groovy.xml.MarkupBuilder',
  construct(given) {
    if (given === undefined)
      throw jdk.illegalArgument('MarkupBuilder needs a writer, such as a StringWriter');
    const { target, indent } = jdk.isInstance(given, 'groovy.util.IndentPrinter')
      ? (given as Printer)
      : newPrinter(given);
    return new Builder(new MarkupWriter((text) => void invoke(target, 'leftShift', [text]), indent));
  },
});

/** The markup of text, nodes, or a closure. The result may be a promise. */
function markupOf(
  content: unknown,
  settings: ReadonlyMap<string, unknown> = new Map(),
  prefixes: Iterable<string> = [],
): unknown {
  let text = '';
  const writer = new MarkupWriter((piece) => {
    text += piece;
  });
  for (const [name, value] of settings) writer.settings.set(name, value);
  for (const prefix of prefixes) writer.prefixes.add(prefix);
  return andThen(perform(writer.content(content, new Builder(writer))), () => text);
}

/** The nodes that a closure builds, with the namespaces that `parent` has. The result may be a promise. */
export function buildNodes(closure: unknown, parent: XmlElement): unknown {
  const namespaces = parent.namespacesInScope();
  const declarations = Array.from(
    namespaces,
    ([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`,
  );
  const nodesOf = (markup: unknown): XmlNode[] =>
    parseXml(`<all${declarations.join('')}>${display(markup)}</all>`).documentElement?.childNodes ?? [];
  return andThen(markupOf(closure, undefined, namespaces.keys()), nodesOf);
}

class StreamingMarkupBuilder implements Dynamic {
  readonly settings: Map<string, unknown> = new Map();

  get javaClassName(): string {
    return 'groovy.xml.StreamingMarkupBuilder';
  }

  [SET](name: string, value: unknown): unknown {
    return SETTINGS.includes(name) ? this.settings.set(name, value) : undefined;
  }
}

jdk.declareClass<StreamingMarkupBuilder>({
  name: 'groovy.xml.StreamingMarkupBuilder',
  construct(settings = new Map()) {
    const builder = new StreamingMarkupBuilder();
    for (const [name, value] of jdk.toMap(settings)) builder[SET](display(name), value);
    return builder;
  },
  methods: {
    bind: (self, closure) => markupOf(toClosure(closure), self.settings),
    bindNode: (self, node) => markupOf(node, self.settings),
  },
});
