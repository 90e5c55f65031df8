import type { Element } from '../../../sdk/index.js';
import { copyAttachments, removeAttachment, setAttachment } from './attachments.js';
import { expressionComponent } from './expression-component.js';
import { logger } from './logger.js';
import { setPayload } from './set-payload.js';
import { variableAndPropertyElements } from './variables.js';

export const messageElements: Element[] = [
  setPayload,
  ...variableAndPropertyElements,
  setAttachment,
  removeAttachment,
  copyAttachments,
  logger,
  expressionComponent,
];
