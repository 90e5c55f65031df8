import { ConfigError } from '../base/config-error.js';
import { didYouMean } from '../base/suggest.js';
import { attributeOf, type XmlElement } from '../config/xml-element.js';
import type { Attribute, Attributes } from '../sdk/attribute.js';
import type { BuildContext } from '../sdk/context.js';
import { isDocumentationAttribute } from './catalog.js';
import { asConfigError, locate, report, type Site, Skipped } from './faults.js';
import type { LoadState } from './load-state.js';
import { unresolvedPlaceholder } from './resolver.js';

/** Where warnings point that come from code that does not know the XML, such as a language's compiler. */
export interface Cursor {
  site: Site | undefined;
}

/** Validates and parses the attributes and the text of one element. It reports each fault, and goes on. */
export class AttributeReader {
  failed = false;
  /** A placeholder in the element has no value during a check, so its values cannot be judged yet. */
  awaitsValues = false;

  constructor(
    private readonly state: LoadState,
    private readonly cursor: Cursor,
    private readonly node: XmlElement,
  ) {}

  refuseUnknown(known: readonly string[]): void {
    const { node } = this;
    for (const given of node.attributes) {
      if (isDocumentationAttribute(given) || (given.namespace === '' && known.includes(given.name))) continue;
      const fault =
        given.namespace === ''
          ? new ConfigError('unknown-attribute', `<${node.qualifiedName}> has no attribute "${given.name}"`, {
              suggestion: didYouMean(given.name, known),
            })
          : new ConfigError(
              'unsupported-attribute',
              `The attribute "${given.qualifiedName}" is not supported yet`,
            );
      this.fail(fault, { element: node, value: given });
    }
  }

  /** `texts` replaces the element's own attributes as the source of the values. */
  async readAll(
    declared: Attributes,
    context: BuildContext,
    texts?: ReadonlyMap<string, string>,
  ): Promise<Record<string, unknown>> {
    const values: Record<string, unknown> = {};
    for (const [name, attribute] of Object.entries(declared)) {
      const site = { element: this.node, value: attributeOf(this.node, name) };
      const text = (): string | undefined =>
        texts ? texts.get(name) : site.value && this.expand(site, attribute);
      values[name] = await this.read(`the attribute "${name}"`, attribute, text, site, context);
    }
    return values;
  }

  async readContent(declared: Attribute<unknown> | undefined, context: BuildContext): Promise<unknown> {
    const { node } = this;
    const site = { element: node, value: node.text };
    const offset = node.text.value.search(/\S/);
    if (declared)
      return this.read(
        'text',
        declared,
        () => (offset < 0 ? undefined : this.expand(site, declared)),
        site,
        context,
      );
    if (offset >= 0)
      this.fail(
        new ConfigError('unexpected-text', `<${node.qualifiedName}> takes no text`, { offset }),
        site,
      );
    return undefined;
  }

  fail(error: unknown, site: Site): void {
    this.failed = true;
    report(this.state.diagnostics, error, site);
  }

  private async read(
    label: string,
    { spec }: Attribute<unknown>,
    given: () => string | undefined,
    site: Site,
    context: BuildContext,
  ): Promise<unknown> {
    const outerSite = this.cursor.site;
    this.cursor.site = site;
    let text: string | undefined;
    try {
      text = given();
      if (text === undefined && spec.isRequired) {
        throw new ConfigError('missing-attribute', `<${this.node.qualifiedName}> needs ${label}`);
      }
      if (text !== undefined && spec.isSecret) this.state.secrets.add(text);
      if (text !== undefined && spec.status === 'no-effect') {
        context.warn('no-effect', `${capitalized(label)} has no effect. ${spec.doc}`);
      }
      if (text !== undefined && spec.status === 'unsupported' && text.trim() !== spec.defaultText) {
        throw new ConfigError('unsupported-attribute', `${capitalized(label)} is not supported yet`, {
          suggestion: spec.doc || undefined,
        });
      }
      text ??= spec.defaultText;
      return text === undefined ? undefined : await spec.parse(text, context);
    } catch (error) {
      this.fail(this.explained(error, text, spec.isCode), site);
      return undefined;
    } finally {
      this.cursor.site = outerSite;
    }
  }

  /** A value that could not be parsed because a placeholder is still in it is reported as that. */
  private explained(error: unknown, text = '', isCode = false): unknown {
    const name = isCode ? undefined : /\$\{([^{}]*)\}/.exec(text)?.[1];
    if (name === undefined || error instanceof Skipped || asConfigError(error).code.startsWith('unsupported'))
      return error;
    return this.state.checking ? new Skipped() : this.unresolved(name);
  }

  private unresolved(name: string): ConfigError {
    return unresolvedPlaceholder(name, didYouMean(name, this.state.properties.names));
  }

  private expand(site: Site, { spec }: Attribute<unknown>): string {
    const { properties, diagnostics, checking } = this.state;
    const { text, missing } = properties.expand(site.value?.value ?? '');
    for (const name of spec.isCode ? [] : missing) {
      const fault = this.unresolved(name);
      if (properties.isStrict && !checking) this.fail(fault, site);
      else diagnostics.warning(fault, locate(fault, site));
      this.awaitsValues ||= checking;
    }
    return text;
  }
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
