import path from 'node:path';
import { LineIndex, type Location } from '../../base/location.js';
import type { Resource } from '../../config/resources.js';
import type { Evaluate } from '../../languages/context.js';
import { joined } from '../../languages/expression.js';
import { runScript } from '../../languages/scripts/bindings.js';
import type { Script, ScriptCompiler, ScriptSource } from '../../languages/scripts/script.js';
import { decodeSavedText } from '../../payload/charset.js';
import {
  andThen,
  type BuildContext,
  CORE_NAMESPACE,
  ConfigError,
  type ConfiguredEntry,
  child,
  element,
  expression,
  inNamespace,
  Kind,
  MAP_ENTRY,
  type MaybePromise,
  many,
  mapInOrder,
  optional,
  resource,
  text,
  unsupported,
} from '../../sdk/index.js';
import { engineNamed } from './engines.js';
import type { FlowHost } from './host.js';

export type RunScript = (host: FlowHost) => MaybePromise<unknown>;

export const SCRIPT: Kind<RunScript> = new Kind('script');

type Source = Pick<ScriptSource, 'text' | 'locate'>;

/** Placeholders change the length of a text but seldom its lines, so a place is found by its line and column. */
function inlineSource(code: string, { element: { text: written } }: BuildContext): Source {
  const locate = (offset: number): Location => {
    const { line, column } = new LineIndex('', code).locate(offset);
    const before = written.value.split('\n').slice(0, line - 1);
    const start = before.reduce((total, { length }) => total + length + 1, 0);
    return written.locate(Math.min(start + column - 1, written.value.length));
  };
  return { text: code, locate };
}

function fileSource({ file, bytes }: Resource): Source {
  const code = decodeSavedText(bytes);
  const lines = new LineIndex(file, code);
  return { text: code, locate: (offset) => lines.locate(offset) };
}

const code = text('The script. A `${name}` in it that names a property is replaced before it is compiled.')
  .code()
  .map(inlineSource);

const scriptText = child('text', {
  doc: 'The script, for when it has properties beside it.',
  content: code,
  build: ({ content }) => content,
});

const property = child('property', {
  doc: 'A variable of the script.',
  attributes: {
    key: text('Its name.').required(),
    value: expression('Its value, which is always text.').required(),
    'value-ref': unsupported('A script can use a bean by its name.'),
  },
  build: ({ key, value }) => ({ key, value: joined(value.parts) }),
});

const properties = child('properties', {
  doc: 'Variables of the script, as Spring entries.',
  children: { entries: many(MAP_ENTRY) },
  build: ({ entries }) => entries,
});

async function entryVariable(
  { key, value }: ConfiguredEntry,
  context: BuildContext,
): Promise<{ key: string; value: Evaluate }> {
  if (key.text === undefined)
    throw new ConfigError('invalid-value', "The key of a script's property must be text");
  const template = value.text === undefined ? undefined : await context.compileTemplate(value.text);
  return { key: key.text, value: template ? joined(template.parts) : () => value.make() };
}

/** Faults and warnings point into the script, wherever its text is. */
function compileAt(compile: ScriptCompiler, source: Source, context: BuildContext): Script {
  const placed = ({ offset = 0, suggestion }: ConfigError['details'] = {}): ConfigError['details'] => ({
    suggestion,
    location: source.locate(offset),
  });
  try {
    return compile(
      { ...source, warn: (kind, message, details) => context.warn(kind, message, placed(details)) },
      context.environment,
    );
  } catch (error) {
    throw error instanceof ConfigError
      ? new ConfigError(error.code, error.message, placed(error.details))
      : error;
  }
}

export const script = element('script', SCRIPT, {
  doc: 'A script in Groovy or JavaScript. It is compiled at deployment.',
  global: 'named',
  attributes: {
    engine: text(
      '`groovy`, or one of `js`, `javascript`, `ecmascript`, `rhino` and `nashorn`. The default follows from the extension of `file`.',
    ),
    file: resource('A file that holds the script.'),
  },
  content: code,
  children: {
    variables: many(inNamespace(CORE_NAMESPACE, property)),
    entries: optional(inNamespace(CORE_NAMESPACE, properties)),
    inner: optional(scriptText),
  },
  async build({ engine, file, content, inner, variables, entries = [] }, context) {
    if (engine === undefined && !file)
      throw new ConfigError('missing-attribute', 'A script needs the attribute "engine"');
    const compile = await (engine === undefined
      ? engineNamed(path.extname(file?.file ?? '').slice(1), 'file')
      : engineNamed(engine, 'engine'));
    const source = inner ?? content ?? (file && fileSource(file));
    if (!source)
      throw new ConfigError('missing-attribute', 'A script needs its text, or the attribute "file"');
    if (file && (inner ?? content))
      context.warn('no-effect', 'The file has no effect, since the script has text of its own', {
        attribute: 'file',
      });
    const compiled = compileAt(compile, source, context);
    const declared = [...variables, ...(await mapInOrder(entries, (entry) => entryVariable(entry, context)))];
    return (host) => {
      const values = mapInOrder(declared, ({ key, value }) =>
        andThen(value(host.event), (result) => [key, result] as const),
      );
      return andThen(values, (given) =>
        runScript(compiled, host.event, context.environment, { properties: given, host }),
      );
    };
  },
});
