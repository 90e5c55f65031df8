import { element, type Module, MULE_NAMESPACE_BASE, text } from '../../sdk/index.js';
import { SCHEDULER } from '../../sdk/schedule.js';
import { cronSchedule, timeZoneNamed } from './cron.js';

export { cronSchedule, timeZoneNamed };

const cronScheduler = element('cron-scheduler', SCHEDULER, {
  doc: 'Polls at the times that a Quartz cron expression names. Times that pass while the application is down or busy are skipped.',
  attributes: {
    expression: text(
      'Seconds, minutes, hours, day of the month, month, day of the week, and perhaps a year.',
    ).required(),
    timeZone: text("The zone of its times. The default is the server's.").map(timeZoneNamed),
  },
  build: ({ expression, timeZone }) => cronSchedule(expression, timeZone),
});

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/schedulers`,
    prefix: 'schedulers',
    doc: 'Calendar schedules for `poll`.',
    elements: [cronScheduler],
  },
];
