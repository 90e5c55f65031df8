import fs from 'node:fs';
import path from 'node:path';
import type { Loaded } from '../../application/load.js';
import { codeOf } from '../../base/errors.js';
import type { Diagnostic } from '../../config/diagnostics.js';
import { attributeOf, type XmlElement } from '../../config/xml-element.js';
import { readXml } from '../../config/xml-reader.js';
import { COMPONENT, EXCEPTION, PLAIN, ROLES, type Role, skeletonOf, type Wanted } from './skeletons.js';

/** Only a well-formed name becomes a path. */
const NEEDS_A_PORT = /^The Java class ((?:[\p{L}_$][\p{L}\d_$]*\.)*[\p{L}_$][\p{L}\d_$]*) needs a port/u;
/** A skeleton of a library's class would hide the built-in one of a later release. */
const LIBRARY = /^(?:javax?|org\.(?:apache|springframework|glassfish|mule(?!\.examples?\.)))\./;
const IDENTIFIER = /^[\p{L}_$][\p{L}\d_$]*$/u;

interface Placed {
  readonly node: XmlElement;
  readonly parent: XmlElement | undefined;
}

function flatten(node: XmlElement, parent?: XmlElement): Placed[] {
  return [{ node, parent }, ...node.children.flatMap((child) => flatten(child, node))];
}

function elementsIn(documents: ReadonlyMap<string, string>, faults: readonly Diagnostic[]): Placed[] {
  const isReadable = (file: string): boolean =>
    !faults.some(
      (fault) => fault.file === file && /^(malformed-xml|external-entity|limit-exceeded)$/.test(fault.code),
    );
  return Array.from(documents).flatMap(([file, text]) =>
    isReadable(file) ? flatten(readXml(text, file)) : [],
  );
}

const textOf = (node: XmlElement, name: string): string | undefined => attributeOf(node, name)?.value.trim();

function methodsRole(names: readonly (string | undefined)[], parameters: string): Role {
  const valid = names.filter((name) => name !== undefined && IDENTIFIER.test(name));
  return { methods: valid.map((name) => `${name}(${parameters}): unknown`) };
}

/** A component with named entry points gets those, in place of `onCall`. */
function roleAt({ node, parent }: Placed): Role {
  if (attributeOf(node, 'object-ref')) return methodsRole([textOf(node, 'method')], '...values: unknown[]');
  const role = ROLES.get(node.name) ?? PLAIN;
  if (role !== COMPONENT) return role;
  const component = node.name.endsWith('-object') && parent ? parent : node;
  const included = flatten(component).filter((inner) => inner.node.name === 'include-entry-point');
  const names = included.map((inner) => textOf(inner.node, 'method'));
  return names.length > 0 ? methodsRole(names, 'payload: unknown') : role;
}

function noteFields(node: XmlElement, { fields }: Wanted): void {
  for (const child of node.children.filter(({ name }) => name === 'property')) {
    const name = textOf(child, 'name') ?? textOf(child, 'key') ?? '';
    if (IDENTIFIER.test(name)) fields.set(name, attributeOf(child, 'value') ? 'string' : 'unknown');
  }
}

function wantedOf(className: string, elements: readonly Placed[]): Wanted {
  const wanted: Wanted = {
    roles: new Set(className.endsWith('Exception') ? [EXCEPTION] : []),
    fields: new Map(),
  };
  const namesClass = ({ node }: Placed): boolean =>
    [textOf(node, 'class'), textOf(node, 'component-class')].includes(className);
  for (const placed of elements.filter(namesClass)) {
    const { node } = placed;
    noteFields(node, wanted);
    wanted.roles.add(roleAt(placed));
    wanted.roles.add(methodsRole([textOf(node, 'init-method'), textOf(node, 'destroy-method')], ''));
    const names = node.name === 'bean' ? [textOf(node, 'id'), textOf(node, 'name')] : [];
    const refersToBean = (other: Placed): boolean =>
      other.node.attributes.some(
        ({ name, value }) => /^bean$|ref$/.test(name) && names.includes(value.trim()),
      );
    for (const other of elements.filter(refersToBean)) wanted.roles.add(roleAt(other));
  }
  return wanted;
}

/** Writes a skeleton for each class that needs a port, and returns their paths in `folder`. It overwrites nothing. */
function scaffold(
  folder: string,
  documents: ReadonlyMap<string, string>,
  diagnostics: readonly Diagnostic[],
): string[] {
  const missing = new Set(diagnostics.flatMap(({ message }) => NEEDS_A_PORT.exec(message)?.[1] ?? []));
  const elements = missing.size > 0 ? elementsIn(documents, diagnostics) : [];
  return Array.from(missing)
    .filter((className) => !LIBRARY.test(className))
    .flatMap((className) => {
      const file = `classes/${className.replaceAll('.', '/')}.ts`;
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      try {
        fs.writeFileSync(path.join(folder, file), skeletonOf(className, wantedOf(className, elements)), {
          flag: 'wx',
        });
        return [file];
      } catch (error) {
        if (codeOf(error) === 'EEXIST') return [];
        throw error;
      }
    });
}

/** One missing class can hide the next in the same element, so this loads again until it finds no more. */
export async function scaffoldAll(
  folder: string,
  { application, diagnostics }: Loaded,
  reload: () => Promise<Loaded>,
): Promise<string[]> {
  const written = application ? scaffold(folder, application.documents, diagnostics) : [];
  return written.length === 0 ? [] : [...written, ...(await scaffoldAll(folder, await reload(), reload))];
}
