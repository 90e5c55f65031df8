import os from 'node:os';
import path from 'node:path';

const OS_NAMES: Readonly<Record<string, string>> = { darwin: 'Mac OS X', win32: 'Windows' };

/** The properties that every JVM running Mule has, under the `-D` properties that the operator gave. */
export function systemProperties(
  serverHome: string,
  given: Readonly<Record<string, string>>,
): Map<string, string> {
  return new Map(
    Object.entries({
      'file.encoding': 'UTF-8',
      'file.separator': path.sep,
      'path.separator': path.delimiter,
      'line.separator': os.EOL,
      'java.io.tmpdir': os.tmpdir(),
      'os.name': OS_NAMES[process.platform] ?? os.type(),
      'os.arch': process.arch === 'x64' ? 'amd64' : process.arch,
      'os.version': os.release(),
      'user.dir': process.cwd(),
      ...account(),
      hostname: os.hostname(),
      'mule.home': serverHome,
      'mule.base': serverHome,
      ...given,
    }),
  );
}

function account(): Record<string, string> {
  try {
    return { 'user.name': os.userInfo().username, 'user.home': os.homedir() };
  } catch {
    // A container may run under a user id that has no account. The JVM answers the same.
    return { 'user.name': '?', 'user.home': '?' };
  }
}
