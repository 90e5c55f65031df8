import type { MediaType } from '../base/media-type.js';
import type { Body } from './body.js';

export class Attachment {
  constructor(
    readonly body: Body,
    readonly mediaType: MediaType,
    readonly fileName?: string,
  ) {}

  get javaClassName(): string {
    return 'javax.activation.DataHandler';
  }

  toString(): string {
    return `${this.mediaType.toString()} attachment of ${this.body.size} bytes`;
  }
}
