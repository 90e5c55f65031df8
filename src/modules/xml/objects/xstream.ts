import { configuredClass } from '../../../languages/configured-class.js';
import { isXmlInput } from '../../../languages/xpath/object-tree.js';
import { parseXml, serializeXml } from '../../../payload/xml/index.js';
import {
  ConfigError,
  child,
  type Element,
  many,
  text,
  transformer,
  unsupported,
} from '../../../sdk/index.js';
import { reportingFailure } from '../xml-transformer.js';
import { XStreamReader } from './xstream-reader.js';
import { XStreamWriter } from './xstream-writer.js';

const alias = child('alias', {
  doc: 'An element name that stands for a class.',
  attributes: {
    name: text('The name of the element.').required(),
    class: text('The class.')
      .required()
      .map((name, { environment }) => configuredClass(name, environment).name),
  },
  build: (config) => [config.name.trim(), config.class] as const,
});

const driverClass = text("One of XStream's drivers for XML. They all give the same result.").map((name) => {
  if (/^\s*com\.thoughtworks\.xstream\.io\.xml\.\w+\s*$/.test(name)) return name;
  throw new ConfigError(
    'unsupported-attribute',
    `The driver ${name} is not supported: only those for XML are`,
  );
});

const objectToXml = transformer('object-to-xml-transformer', {
  doc: "Writes a value, a collection or an object as XML, in XStream's form.",
  attributes: { driverClass, acceptMuleMessage: unsupported('Only the payload can be written.', 'false') },
  children: { aliases: many(alias) },
  produces: 'text/xml',
  build({ aliases }) {
    const names = new Map(aliases.map(([name, className]) => [className, name]));
    return reportingFailure((payload) =>
      serializeXml(new XStreamWriter(names).write(payload), { indent: '  ' }),
    );
  },
});

const xmlToObject = transformer('xml-to-object-transformer', {
  doc: "Reads XML in XStream's form. It makes only values, collections and the application's own classes.",
  attributes: { driverClass },
  children: { aliases: many(alias) },
  accepts: isXmlInput,
  build({ aliases }, { environment }) {
    const classNames = new Map(aliases);
    return reportingFailure((payload, charset) => {
      const root = parseXml(payload, charset).documentElement;
      return root && new XStreamReader(classNames, environment).read(root);
    });
  },
});

export const xstreamElements: Element[] = [objectToXml, xmlToObject];
