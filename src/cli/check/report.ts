import type { FaultCategory } from '../../base/error-codes.js';
import { type Diagnostic, formatDiagnostic } from '../../config/diagnostics.js';
import type { CheckResult } from './inspect.js';

const HEADINGS: Readonly<Record<FaultCategory, string>> = {
  mistake: 'Mistakes',
  unsupported: 'Not supported yet',
  java: 'Java classes that need a port',
};

const indented = (text: string): string => text.replace(/^/gm, '    ');

function section(heading: string, diagnostics: readonly Diagnostic[]): string[] {
  if (diagnostics.length === 0) return [];
  return [
    `  ${heading} (${diagnostics.length})`,
    ...diagnostics.map((diagnostic) => indented(formatDiagnostic(diagnostic))),
  ];
}

export function describeResult({ path, ok, diagnostics, scaffolded = [] }: CheckResult): string {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return [
    `${path}: ${ok ? 'OK' : 'will not deploy'}`,
    ...Object.entries(HEADINGS).flatMap(([category, heading]) =>
      section(
        heading,
        errors.filter((error) => error.category === category),
      ),
    ),
    ...section(
      'Warnings',
      diagnostics.filter(({ severity }) => severity === 'warning'),
    ),
    ...(scaffolded.length > 0
      ? [`  Skeletons written (${scaffolded.length})`, ...scaffolded.map(indented)]
      : []),
  ].join('\n');
}
