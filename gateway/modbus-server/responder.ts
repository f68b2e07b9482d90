import { AccessRefused, type AccessRefusal } from '../common/runs';
import type { Mapping } from '../project/server-settings/modbus';
import type { ServerAccess } from '../servers/access';
import { maskedWritesOf, runsOf, writesOf } from './map';
import { decodeRequest, encodeReply, Exception, exceptionReply, isWrite } from './pdu';

const ABOUT_THE_ADDRESS: readonly AccessRefusal[] = ['out-of-range', 'no-module', 'not-allowed', 'real-input'];

/** Answers requests, whatever carried them. It checks in the specification's order: function, values, address. */
export class Responder {
  constructor(
    private readonly access: ServerAccess,
    public map: readonly Mapping[],
  ) {}

  /** `source` says who asks, for the log. */
  async answer(pdu: Buffer, source: string): Promise<Buffer> {
    const { access } = this;
    if (access.permissions.write === false && isWrite(pdu[0])) {
      access.gateway.audit.refusals.record(source, () => `${source} could not write: the server is read-only`);
      return exceptionReply(pdu, Exception.function);
    }
    const request = decodeRequest(pdu);
    if (typeof request === 'number') return exceptionReply(pdu, request);
    const runs = runsOf(this.map, request);
    if (!runs) return exceptionReply(pdu, Exception.address);
    const { data, keep } = request;
    try {
      if (!data) return encodeReply(pdu, request, await access.read(runs));
      const writes = keep === undefined ? writesOf(runs, data) : maskedWritesOf(runs[0], data, keep);
      if (writes.length > 0) await access.write(writes, source);
      return encodeReply(pdu, request, []);
    } catch (error) {
      if (!(error instanceof AccessRefused)) throw error;
      return exceptionReply(pdu, ABOUT_THE_ADDRESS.includes(error.reason) ? Exception.address : Exception.failure);
    }
  }
}
