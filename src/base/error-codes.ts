/** What kind of work a fault calls for. `esb check` groups its report by this. */
export type FaultCategory = 'mistake' | 'unsupported' | 'java';

interface CodeEntry {
  readonly category: FaultCategory;
  readonly meaning: string;
}

const mistake = (meaning: string): CodeEntry => ({ category: 'mistake', meaning });
const unsupported = (meaning: string): CodeEntry => ({ category: 'unsupported', meaning });
const java = (meaning: string): CodeEntry => ({ category: 'java', meaning });

/** Every code that loading an application can report. Tools match on these, so they never change. */
export const ERROR_CODES = {
  'malformed-xml': mistake(
    'A configuration file is not well-formed XML, or is not in the encoding it declares.',
  ),
  'external-entity': mistake('A file uses an external entity. These are never resolved.'),
  'limit-exceeded': mistake('A file is past a limit of size, nesting or entity expansion.'),
  'missing-file': mistake('A file that the application names does not exist, or cannot be read.'),
  'invalid-file': mistake('A file that the application needs has content that cannot be understood.'),
  'unknown-element': mistake('The namespace has no element of this name.'),
  'misplaced-element': mistake('The element exists, but not in this place or not this often.'),
  'missing-element': mistake('A required child element is absent.'),
  'unexpected-text': mistake('Text stands in an element that takes none.'),
  'unknown-attribute': mistake('The element has no attribute of this name.'),
  'missing-attribute': mistake('A required attribute is absent.'),
  'invalid-value': mistake('A value has the wrong form, or contradicts another.'),
  'invalid-expression': mistake('An expression or script has a syntax error.'),
  'unresolved-placeholder': mistake('A `${name}` placeholder has no value.'),
  'unknown-reference': mistake('No global element of the right kind has this name.'),
  'circular-reference': mistake('Global elements or placeholders are defined by each other.'),
  'duplicate-name': mistake('Two global elements have one name, or two sources one address.'),
  'compile-error': mistake("One of the application's TypeScript or JavaScript classes does not compile."),
  'schema-violation': mistake('`esb check --xsd` found that a file does not match the schemas.'),
  'start-failed': mistake(
    'The configuration is valid, but a port, folder or server that it needs is not usable.',
  ),
  'unsupported-element': unsupported('Mule has this element, and Hinny does not yet.'),
  'unsupported-attribute': unsupported('Mule has this attribute or value, and Hinny does not yet.'),
  'unsupported-dialect': unsupported(
    'The application is written for a Mule version that is not supported yet.',
  ),
  'no-effect': unsupported('A warning: the setting tunes the JVM or a Java library, and means nothing here.'),
  'java-class': java('A Java class needs a port to TypeScript or JavaScript.'),
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;
