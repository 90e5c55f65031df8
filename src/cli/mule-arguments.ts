import { UsageError } from '../base/errors.js';
import { splitAssignment } from '../server/wrapper-conf.js';

export interface MuleArguments {
  /** What is left for the ordinary parser. */
  readonly rest: string[];
  readonly properties: Record<string, string>;
  readonly wrapperLines: string[];
  /** Options for a JVM, which have no meaning here. */
  readonly ignored: string[];
}

/** Takes out the options that are spelled as only Mule's start script spells them. */
export function splitMuleArguments(given: readonly string[]): MuleArguments {
  const parsed: MuleArguments = { rest: [], properties: {}, wrapperLines: [], ignored: [] };
  for (const argument of given) {
    const wrapperLine = /^-W(?:-D|-)?(wrapper\..+)$/s.exec(argument)?.[1];
    const definition = /^(?:-[MW])?-D(.*)$/s.exec(argument)?.[1];
    if (wrapperLine) {
      parsed.wrapperLines.push(wrapperLine);
    } else if (definition !== undefined) {
      const [key, value] = splitAssignment(definition);
      if (key === '') throw new UsageError('A property needs a name, as in -M-Dkey=value');
      parsed.properties[key] = value;
    } else if (argument.startsWith('-M-')) {
      parsed.ignored.push(argument);
    } else {
      parsed.rest.push(argument === '-app' ? '--app' : argument);
    }
  }
  return parsed;
}
