import path from 'node:path';
import type { Application } from '../../application/application.js';
import { ConfigError } from '../../base/config-error.js';
import { messageOf, UsageError } from '../../base/errors.js';
import { lazyRequire } from '../../base/lazy-require.js';
import { PACKAGE_ROOT } from '../../base/paths.js';
import type { Diagnostic } from '../../config/diagnostics.js';

interface Validator {
  validateXML(xml: string, schemaFile: string): Promise<unknown>;
}

const validator = lazyRequire<Validator>('xsd-schema-validator');
const ALL_SCHEMAS = path.join(PACKAGE_ROOT, 'schemas/hinny.xsd');

/** The validator is told the bytes are UTF-8, and gets no DOCTYPE that could name something to fetch. Lines stay in place. */
function forValidator(text: string): string {
  const blanked = (match: string): string => match.replace(/[^\r\n]/g, ' ');
  const doctype = /<!DOCTYPE[^[>]*(?:\[[\s\S]*?\]\s*)?>/;
  const plain = text.replace(/^<\?xml[^>]*\?>/, blanked);
  if (!doctype.test(plain)) return plain;
  // The loader has checked the values that entities stand for. A placeholder passes as any type.
  return plain
    .replace(doctype, blanked)
    .replace(/&(?!(?:lt|gt|amp|quot|apos);)([\w.-]+);/g, (_, name: string) => `\${${name}}`);
}

export async function validateAgainstSchemas({ documents, diagnostics }: Application): Promise<Diagnostic[]> {
  for (const [file, text] of documents) {
    for (const complaint of await complaintsAbout(text)) {
      const [, message = complaint, line = '1', column = '1'] =
        /^\[\w+\] (.*) \((\d+):(\d+)\)$/.exec(complaint) ?? [];
      diagnostics.error(new ConfigError('schema-violation', message), {
        file,
        line: Number(line),
        column: Number(column),
      });
    }
  }
  return diagnostics.take();
}

async function complaintsAbout(text: string): Promise<string[]> {
  try {
    await validator().validateXML(forValidator(text), ALL_SCHEMAS);
    return [];
  } catch (error) {
    const messages = error instanceof Error && 'messages' in error ? (error.messages as string[]) : [];
    // The package joins the lines that reach it in one piece.
    if (messages.length > 0)
      return messages.flatMap((joined) =>
        joined.replace(/result=\w+$/, '').split(/(?=\[(?:error|fatal|warning)\] )/),
      );
    throw new UsageError(
      `--xsd needs a Java JDK and the optional package xsd-schema-validator: ${messageOf(error).split('\n')[0]}`,
    );
  }
}
