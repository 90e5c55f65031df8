import { messageOf } from '../../../base/errors.js';
import { declareExceptions } from '../../../base/exception-hierarchy.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import { formatLocation } from '../../../base/location.js';
import { numberKind } from '../../../base/numbers.js';
import { boundText } from '../../../languages/xpath/values.js';
import { NodeList, serializeXml, XmlDocument, XmlElement } from '../../../payload/xml/index.js';
import { JavaException } from '../../../sdk/index.js';
import { locateLine } from '../linked-files.js';
import type { StylesheetFiles, XsltEngine, XsltRun } from './engine.js';
import { compileToJson } from './saxon-compiler.js';

/** As much of SaxonJS as is used here. It comes with no types. */
interface Saxon {
  transform(options: object, mode: 'sync'): { principalResult: string | null };
  getPlatform(): { parseXmlFromString(text: string): { documentElement: unknown } };
}

declareExceptions({ 'java.lang.Exception': ['javax.xml.transform.TransformerException'] });

/** No such folder is ever read. It only gives relative names something to resolve against. */
const BASE_URI = 'file:///stylesheet/';
const library = lazyRequire<Saxon>('saxon-js');
let isConfined = false;
/** What the stylesheet that is running may read, by URI. A transformation is synchronous, so there is only one. */
let readable: ReadonlyMap<string, string> = new Map();

function refuse(): never {
  throw new Error(
    'A stylesheet can read only the files of the application that it names in a literal, and can write none',
  );
}

/** SaxonJS, with every way to a file or the network replaced. */
function saxon(): Saxon {
  if (!isConfined) {
    Object.assign(library().getPlatform(), {
      readFile: (uri: unknown) => readable.get(String(uri)) ?? refuse(),
      resource: refuse,
      resourcePromise: refuse,
      makeHttpRequest: refuse,
      writeFileSync: refuse,
      writeFileAsync: refuse,
    });
    isConfined = true;
  }
  return library();
}

function parameterOf(value: unknown): unknown {
  if (typeof value === 'boolean') return value;
  if (Array.isArray(value) || value instanceof Set || value instanceof NodeList) {
    return Array.from<unknown>(value).map(parameterOf);
  }
  if (value instanceof XmlDocument || value instanceof XmlElement) {
    const document = saxon().getPlatform().parseXmlFromString(serializeXml(value));
    return value instanceof XmlElement ? document.documentElement : document;
  }
  // A long or a decimal goes as text, which keeps its digits and takes the type that the parameter declares.
  return /^(Integer|Double)$/.test(numberKind(value) ?? '') ? Number(boundText(value)) : boundText(value);
}

function failure(error: unknown, { modules }: StylesheetFiles): JavaException {
  const { xsltLineNr, xsltModule } = error as { xsltLineNr?: string | number; xsltModule?: string };
  const culprit = modules.find(({ name }) => xsltModule?.endsWith(name));
  const place = culprit && xsltLineNr ? ` at ${formatLocation(locateLine(culprit, Number(xsltLineNr)))}` : '';
  const message = `The stylesheet failed${place}: ${messageOf(error).slice(0, 500)}`;
  return new JavaException('javax.xml.transform.TransformerException', message);
}

export const saxonEngine: XsltEngine = {
  async compile(files, cacheFolder) {
    const compiled: unknown = JSON.parse(await compileToJson(files.modules, cacheFolder));
    const texts = [...files.modules.map(({ name, text }) => [name, text] as const), ...files.documents];
    const own = new Map(texts.map(([name, text]) => [new URL(name, BASE_URI).href, text]));
    const transform = ({ source, parameters, charset, log }: XsltRun): string => {
      let lastMessage = '';
      const options = {
        stylesheetInternal: compiled,
        stylesheetBaseURI: BASE_URI + files.modules[0]?.name,
        sourceText: source,
        stylesheetParams: Object.fromEntries(
          Array.from(parameters, ([name, value]) => [name, parameterOf(value)]),
        ),
        destination: 'serialized',
        outputProperties: { encoding: charset },
        deliverResultDocument: () => ({ destination: 'serialized', save: refuse }),
        deliverMessage({ textContent }: { textContent: string }) {
          lastMessage = textContent;
          log(textContent);
        },
        logLevel: 0,
      };
      readable = own;
      try {
        return saxon().transform(options, 'sync').principalResult ?? '';
      } catch (error) {
        if (error instanceof Error && error.message.startsWith('Terminated with'))
          error.message = lastMessage;
        throw failure(error, files);
      }
    };
    return { warmUp: saxon, transform };
  },
};
