import type { ConfigError } from '../base/config-error.js';
import { ERROR_CODES, type ErrorCode, type FaultCategory } from '../base/error-codes.js';
import { formatLocation, type Location } from '../base/location.js';
import type { Secrets } from '../base/secrets.js';

const MAX_SOURCE_LINE = 160;

export interface Diagnostic extends Location {
  readonly severity: 'error' | 'warning';
  readonly code: ErrorCode;
  readonly category: FaultCategory;
  readonly message: string;
  readonly suggestion?: string;
  /** The line, or the part of it around the fault, with secrets masked. */
  readonly source?: string;
  /** Where in `source` the fault is, counted from 1. */
  readonly sourceColumn?: number;
}

type Report = Omit<Diagnostic, 'category' | 'source' | 'sourceColumn'>;

/** Collects all the faults of one application, so that they are reported together. */
export class Diagnostics {
  readonly #secrets: Secrets;
  readonly #reports = new Map<string, Report>();
  readonly #sources = new Map<string, string>();

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  /** Lets reports quote lines of this file. Property files are never registered: they are where secrets live. */
  quoteFrom(file: string, text: string): void {
    this.#sources.set(file, text);
  }

  error(fault: ConfigError, location: Location): void {
    this.#add('error', fault, location);
  }

  warning(fault: ConfigError, location: Location): void {
    this.#add('warning', fault, location);
  }

  get hasErrors(): boolean {
    return hasErrors(Array.from(this.#reports.values()));
  }

  /** Removes and returns the reports, in file order. Secrets are masked only now, when all of them are known. */
  take(): Diagnostic[] {
    const reports = Array.from(this.#reports.values());
    this.#reports.clear();
    const lines = new Map(
      Array.from(this.#sources, ([file, text]) => [file, reports.length ? text.split(/\r\n?|\n/) : []]),
    );
    return reports
      .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column)
      .map((report) => ({
        ...report,
        category: ERROR_CODES[report.code].category,
        message: this.#secrets.mask(report.message),
        suggestion: report.suggestion && this.#secrets.mask(report.suggestion),
        ...this.#excerpt(lines.get(report.file)?.[report.line - 1], report.column),
      }));
  }

  #add(severity: Diagnostic['severity'], { code, message, details }: ConfigError, fallback: Location): void {
    const { file, line, column } = details.location ?? fallback;
    const report = { severity, code, message, file, line, column, suggestion: details.suggestion };
    this.#reports.set(`${formatLocation(report)} ${message}`, report);
  }

  #excerpt(line: string | undefined, column: number): Pick<Diagnostic, 'source' | 'sourceColumn'> {
    if (!line?.trim()) return {};
    const masked = this.#secrets.maskSourceLine(line).replaceAll('\t', ' ');
    const at = Math.min(this.#secrets.maskSourceLine(line.slice(0, column - 1)).length, masked.length);
    const indent = masked.length - masked.trimStart().length;
    const start = at - indent > MAX_SOURCE_LINE - 40 ? at - MAX_SOURCE_LINE / 2 : Math.min(indent, at);
    return { source: masked.slice(start, start + MAX_SOURCE_LINE).trimEnd(), sourceColumn: at - start + 1 };
  }
}

export function hasErrors(diagnostics: readonly Pick<Diagnostic, 'severity'>[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message, source, sourceColumn = 1, suggestion } = diagnostic;
  const lines = [`${formatLocation(diagnostic)}: ${severity} ${code}: ${message}`];
  if (source) lines.push(`  | ${source}`, `  | ${' '.repeat(sourceColumn - 1)}^`);
  if (suggestion) lines.push(`  ${suggestion}`);
  return lines.join('\n');
}
