import { attributeOf, type XmlAttribute, type XmlElement } from '../../config/xml-element.js';

const PROPERTY_NAMESPACE = 'http://www.springframework.org/schema/p';
const ARGUMENT_NAMESPACE = 'http://www.springframework.org/schema/c';

const isShorthand = ({ namespace }: XmlAttribute): boolean =>
  namespace === PROPERTY_NAMESPACE || namespace === ARGUMENT_NAMESPACE;

/** An empty element with these attributes, which is reported at the attribute `from`. */
function derived(
  bean: XmlElement,
  name: string,
  from: XmlAttribute,
  values: Record<string, string>,
): XmlElement {
  const attributes = Object.entries(values).map(([key, value]) => ({
    ...from,
    namespace: '',
    name: key,
    qualifiedName: key,
    value,
  }));
  const qualifiedName = bean.qualifiedName.replace(/bean$/, name);
  const text = { value: '', locate: () => from.location };
  return { ...bean, name, qualifiedName, location: from.location, attributes, children: [], text };
}

/** `p:rate="2"` is a property, and `c:_0-ref="tax"` a constructor argument. */
function childFor(shorthand: XmlAttribute, bean: XmlElement): XmlElement {
  const value = { [shorthand.name.endsWith('-ref') ? 'ref' : 'value']: shorthand.value };
  const name = shorthand.name
    .replace(/-ref$/, '')
    .replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  if (shorthand.namespace === PROPERTY_NAMESPACE)
    return derived(bean, 'property', shorthand, { name, ...value });
  const place: Record<string, string> = /^_\d+$/.test(name) ? { index: name.slice(1) } : { name };
  return derived(bean, 'constructor-arg', shorthand, { ...place, ...value });
}

function withChildren(node: XmlElement): XmlElement {
  const children = node.children.map(withChildren);
  if (node.name !== 'bean') return { ...node, children };
  return {
    ...node,
    attributes: node.attributes.filter((attribute) => !isShorthand(attribute)),
    children: [...node.attributes.filter(isShorthand).map((each) => childFor(each, node)), ...children],
  };
}

/** A bean without Spring's shorthands: `p:` and `c:` attributes become children, and further names aliases. */
export function spelledOut(written: XmlElement): XmlElement[] {
  const bean = withChildren(written);
  const names = attributeOf(bean, 'name');
  const [name, ...others] = names?.value.match(/[^\s,;]+/g) ?? [];
  if (!names || name === undefined || others.length === 0) return [bean];
  const attributes = bean.attributes.map((each) => (each === names ? { ...each, value: name } : each));
  const aliases = others.filter((alias) => alias !== attributeOf(bean, 'id')?.value);
  return [{ ...bean, attributes }, ...aliases.map((alias) => derived(bean, 'alias', names, { name, alias }))];
}
