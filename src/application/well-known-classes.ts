import { attributeOf, type XmlAttribute, type XmlElement } from '../config/xml-element.js';
import { CORE_NAMESPACE, MULE_NAMESPACE_BASE } from '../sdk/module.js';

const SPRING_BEANS = 'http://www.springframework.org/schema/beans';

/** Mule's classes that have an element of their own, by package. An element outside the core has its module's name. */
const ELEMENTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'org.mule.transformer.simple': {
    AutoTransformer: 'auto-transformer',
    BeanToMap: 'bean-to-map-transformer',
    ByteArrayToHexString: 'byte-array-to-hex-string-transformer',
    ByteArrayToObject: 'byte-array-to-object-transformer',
    ByteArrayToSerializable: 'byte-array-to-serializable-transformer',
    CombineCollectionsTransformer: 'combine-collections-transformer',
    HexStringToByteArray: 'hex-string-to-byte-array-transformer',
    MapToBean: 'map-to-bean-transformer',
    ObjectToByteArray: 'object-to-byte-array-transformer',
    ObjectToString: 'object-to-string-transformer',
    ParseTemplateTransformer: 'parse-template',
    SerializableToByteArray: 'serializable-to-byte-array-transformer',
    StringAppendTransformer: 'append-string-transformer',
  },
  'org.mule.transformer.codec': {
    Base64Decoder: 'base64-decoder-transformer',
    Base64Encoder: 'base64-encoder-transformer',
    XmlEntityDecoder: 'xml-entity-decoder-transformer',
    XmlEntityEncoder: 'xml-entity-encoder-transformer',
  },
  'org.mule.transformer.compression': {
    GZipCompressTransformer: 'gzip-compress-transformer',
    GZipUncompressTransformer: 'gzip-uncompress-transformer',
  },
  'org.mule.routing.filters': {
    ExceptionTypeFilter: 'exception-type-filter',
    ExpressionFilter: 'expression-filter',
    MessagePropertyFilter: 'message-property-filter',
    PayloadTypeFilter: 'payload-type-filter',
    RegExFilter: 'regex-filter',
    WildcardFilter: 'wildcard-filter',
  },
  'org.mule.routing': {
    CollectionSplitter: 'collection-splitter',
    MapSplitter: 'map-splitter',
    Resequencer: 'resequencer',
    SimpleCollectionAggregator: 'collection-aggregator',
  },
  'org.mule.interceptor': {
    LoggingInterceptor: 'logging-interceptor',
    TimerInterceptor: 'timer-interceptor',
  },
  'org.mule.exception': {
    CatchMessagingExceptionStrategy: 'catch-exception-strategy',
    DefaultMessagingExceptionStrategy: 'default-exception-strategy',
    RollbackMessagingExceptionStrategy: 'rollback-exception-strategy',
  },
  'org.mule.transport.file.transformers': {
    FileToByteArray: 'file:file-to-byte-array-transformer',
    FileToString: 'file:file-to-string-transformer',
  },
  'org.mule.transport.file.filters': {
    FilenameRegexFilter: 'file:filename-regex-filter',
    FilenameWildcardFilter: 'file:filename-wildcard-filter',
  },
  'org.mule.transport.http.transformers': {
    HttpRequestBodyToParamMap: 'http:body-to-parameter-map-transformer',
    HttpResponseToString: 'http:http-response-to-string-transformer',
  },
  'org.mule.transport.http.filters': { HttpRequestWildcardFilter: 'http:request-wildcard-filter' },
  'org.mule.module.json.transformers': {
    JsonToObject: 'json:json-to-object-transformer',
    JsonToXml: 'json:json-to-xml-transformer',
    ObjectToJson: 'json:object-to-json-transformer',
    XmlToJson: 'json:xml-to-json-transformer',
  },
  'org.mule.module.json.filters': { IsJsonFilter: 'json:is-json-filter' },
  'org.mule.module.xml.transformer': {
    DomDocumentToXml: 'xml:dom-to-xml-transformer',
    ObjectToXml: 'xml:object-to-xml-transformer',
    XmlPrettyPrinter: 'xml:xml-prettyprinter-transformer',
    XmlToDomDocument: 'xml:xml-to-dom-transformer',
    XmlToObject: 'xml:xml-to-object-transformer',
  },
  'org.mule.module.xml.filters': { IsXmlFilter: 'xml:is-xml-filter' },
};

const BY_CLASS = new Map<string, string>(
  Object.entries(ELEMENTS).flatMap(([prefix, classes]) =>
    Object.entries(classes).map(([name, element]) => [`${prefix}.${name}`, element] as const),
  ),
);

/** A `spring:property` with a plain value, as the attribute of that name. */
function asAttribute(child: XmlElement): XmlAttribute | undefined {
  const isProperty = child.namespace === SPRING_BEANS && child.name === 'property';
  const name = isProperty ? attributeOf(child, 'name')?.value : undefined;
  const value = attributeOf(child, 'value');
  return name !== undefined && value ? { ...value, name, qualifiedName: name } : undefined;
}

function asElement(node: XmlElement, qualifiedName: string): XmlElement {
  const [name = qualifiedName, module] = qualifiedName.split(':').reverse();
  const id = attributeOf(node, 'id');
  const dropped = [attributeOf(node, 'class'), id, id && attributeOf(node, 'name')];
  return {
    ...node,
    namespace: module ? `${MULE_NAMESPACE_BASE}/${module}` : CORE_NAMESPACE,
    name,
    qualifiedName,
    attributes: [
      ...node.attributes.filter((attribute) => !dropped.includes(attribute)),
      ...(id ? [{ ...id, name: 'name' }] : []),
      ...node.children.flatMap((child) => asAttribute(child) ?? []),
    ],
    children: node.children.filter((child) => !asAttribute(child)),
  };
}

/** Turns each `custom-…` element and top-level bean that names one of Mule's own classes into that class's element. */
export function withBuiltInClasses(node: XmlElement, parent?: XmlElement): XmlElement {
  const takesClass =
    node.namespace === SPRING_BEANS
      ? node.name === 'bean' && (parent?.name === 'beans' || parent?.namespace !== SPRING_BEANS)
      : node.namespace === CORE_NAMESPACE && node.name.startsWith('custom-');
  const builtIn = takesClass ? BY_CLASS.get(attributeOf(node, 'class')?.value.trim() ?? '') : undefined;
  const children = node.children.map((child) => withBuiltInClasses(child, node));
  const isSame = children.every((child, index) => child === node.children[index]);
  const rewritten = isSame ? node : { ...node, children };
  return builtIn ? asElement(rewritten, builtIn) : rewritten;
}
