import type { Ports } from './ports.js';
import type { Unit } from './unit.js';

const megabytes = (bytes: number): string => `${Math.round(bytes / 1024 / 1024)} MB`;
const counts = (tally: Readonly<Record<string, number>>): string =>
  Object.entries(tally)
    .map(([name, count]) => `${count} ${name}`)
    .join(', ');

/** What stands in for Mule's thread dump: each process, and what it is working on. */
export async function describeServer(units: readonly Unit[], ports: Ports): Promise<string> {
  const uptime = Math.round(process.uptime());
  const resident = megabytes(process.memoryUsage.rss());
  const heading = `Server: pid ${process.pid}, Node ${process.version}, up ${uptime} s, ${resident} resident`;
  const hosts = await Promise.all(units.map((unit) => describeUnit(unit, ports)));
  return [heading, ...hosts.flat()].join('\n');
}

async function describeUnit({ members, host, restarts }: Unit, ports: Ports): Promise<string[]> {
  const title = `Host of ${members.map(({ label }) => label).join(', ')}`;
  if (!host || host.hasEnded) return [`${title}: waiting to restart`];
  const heading = `${title}: pid ${host.pid}, ${restarts} restart(s), ports: ${ports.namesOf(host).join(', ') || 'none'}`;
  const dump = await host.dump();
  if (!dump) return [heading, '  It does not answer: it is busy, or it hangs.'];
  return [
    heading,
    `  memory: ${megabytes(dump.residentBytes)} resident, ${megabytes(dump.heapBytes)} heap`,
    `  open: ${counts(dump.resources)}`,
    ...dump.members.map(
      ({ name, inFlight, waiting }) =>
        `  ${name}: ${inFlight} message(s) in flight${counts(waiting) && `; queued or running: ${counts(waiting)}`}`,
    ),
  ];
}
