import type * as Libxml from 'libxml2-wasm';
import { isXmlInput } from '../../languages/xpath/object-tree.js';
import { escapeAttribute, parseXml } from '../../payload/xml/index.js';
import { boolean, ConfigError, filter, text, unsupported } from '../../sdk/index.js';
import { onXml, refusalLogger } from './filters.js';
import { gatherLinkedFiles, type LinkedFile, type LinkRules, locateLine, sourceOf } from './linked-files.js';
import { plainTextOf } from './xml-transformer.js';

type Library = typeof Libxml;

const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
const LINKS: LinkRules = {
  namespace: XSD_NAMESPACE,
  elements: ['include', 'import', 'redefine'],
  attribute: 'schemaLocation',
  extension: 'xsd',
};

/** A schema that takes in the first `count` files. Those of one namespace are included together. */
function combinedSchemas(files: readonly LinkedFile[], count: number): Map<string, string> {
  const schema = (attributes: string, content: string): string =>
    `<schema xmlns="${XSD_NAMESPACE}"${attributes}>${content}</schema>`;
  const includes = new Map<string, string>();
  for (const { tree, name } of files.slice(0, count)) {
    const target = escapeAttribute(tree.documentElement?.getAttribute('targetNamespace') ?? '');
    includes.set(target, `${includes.get(target) ?? ''}<include schemaLocation="${name}"/>`);
  }
  const texts = new Map<string, string>();
  let imports = '';
  for (const [target, content] of includes) {
    const name = `group-${texts.size}.xsd`;
    texts.set(name, schema(target && ` targetNamespace="${target}"`, content));
    imports += `<import ${target && `namespace="${target}"`} schemaLocation="${name}"/>`;
  }
  return texts.set('all.xsd', schema(' targetNamespace="urn:hinny:combined-schemas"', imports));
}

/** While `work` runs, the library can read these texts. At no time can it read a file or a URL. */
function serving<T>(library: Library, texts: ReadonlyMap<string, string>, work: () => T): T {
  const unread: (Buffer | undefined)[] = [undefined];
  library.xmlRegisterInputProvider({
    match: (name) => texts.has(name),
    // The text is decoded already, whatever its declaration says.
    open: (name) =>
      unread.push(
        Buffer.from(texts.get(name)?.replace(/^(<\?xml[^>]*?)encoding\s*=\s*\S[\w.-]*\S/, '$1') ?? ''),
      ) - 1,
    read(handle, target) {
      const count = unread[handle]?.copy(target) ?? 0;
      unread[handle] = unread[handle]?.subarray(count);
      return count;
    },
    close: () => true,
  });
  try {
    return work();
  } finally {
    library.xmlCleanupInputProvider();
  }
}

function parseWith({ XmlDocument, ParseOption }: Library, source: string): Libxml.XmlDocument {
  // The text has passed this server's own limits, and has no DOCTYPE.
  const option = ParseOption.XML_PARSE_HUGE | ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_BIG_LINES;
  return XmlDocument.fromString(source, { encoding: 'utf-8', option });
}

function firstFault(library: Library, error: unknown): Libxml.ErrorDetail {
  if (!(error instanceof library.XmlLibError)) throw error;
  const fault = error.details.find(({ level }) => level > 1) ?? {
    message: error.message,
    level: 2,
    line: 1,
    col: 0,
  };
  return { ...fault, message: fault.message.trim().slice(0, 500) };
}

interface Schema {
  /** The first violation, with its line. Undefined if the document is valid. */
  violationIn(source: string): string | undefined;
  dispose(): void;
}

async function compileSchema(files: readonly LinkedFile[], rootCount: number): Promise<Schema> {
  const library = await import('libxml2-wasm');
  const texts = new Map([
    ...files.map((file) => [file.name, file.text] as const),
    ...combinedSchemas(files, rootCount),
  ]);
  const main = parseWith(library, texts.get('all.xsd') ?? '');
  let validator: Libxml.XsdValidator;
  try {
    validator = serving(library, texts, () => library.XsdValidator.fromDoc(main));
  } catch (error) {
    main.dispose();
    const { message, file, line } = firstFault(library, error);
    const source = files.find(({ name }) => name === file || message.includes(name));
    const location = source && locateLine(source, source.name === file ? line : 1);
    throw new ConfigError('invalid-file', `The schema is not valid: ${message}`, { location });
  }
  return {
    violationIn(source) {
      let document: Libxml.XmlDocument | undefined;
      try {
        document = parseWith(library, source);
        validator.validate(document);
        return undefined;
      } catch (error) {
        const { line, message } = firstFault(library, error);
        return `line ${line}: ${message}`;
      } finally {
        document?.dispose();
      }
    },
    dispose() {
      validator.dispose();
      main.dispose();
    },
  };
}

export const schemaValidationFilter = filter('schema-validation-filter', {
  doc: 'Accepts XML that is valid by XML Schema 1.0. It logs the first violation of a message that it refuses.',
  attributes: {
    schemaLocations: text('The schema files, separated by commas.')
      .required()
      .map((names, { resources }) =>
        [...new Set(names.split(',').map((name) => name.trim()))].map((name) => resources.require(name)),
      ),
    returnResult: boolean('Replaces the payload with its DOM.').default(true),
    schemaLanguage: unsupported('Only XML Schema 1.0 is supported.', XSD_NAMESPACE),
    'resourceResolver-ref': unsupported(
      'Included schemas are found beside the schema, or on the class path.',
    ),
    'errorHandler-ref': unsupported('Violations are logged.'),
  },
  async build({ schemaLocations, returnResult }, context) {
    const files = gatherLinkedFiles(schemaLocations.map(sourceOf), LINKS, context);
    const schema = await compileSchema(files, schemaLocations.length);
    context.manage({ reach: 'internal', dispose: () => schema.dispose() });
    const refuse = refusalLogger(context);
    return onXml(context, ({ message, encoding }) => {
      if (!isXmlInput(message.payload)) return refuse('its payload is not XML');
      const { text: source, tree } = plainTextOf(message.payload, encoding);
      const violation = schema.violationIn(source);
      if (violation) return refuse(violation);
      if (returnResult) message.payload = parseXml(tree);
      return true;
    });
  },
});
