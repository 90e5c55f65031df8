import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stringOf } from '#dist/base/values.js';
import { decodeValue } from '#dist/storage/codec.js';

// As format 1 wrote it. Users have such values on their disks, so this text never changes.
const STORED =
  '[1,["message",["map","a",["list",1,["double","2.0"],["long","3"],["decimal",["long","150"],2],["set","s"],["object","b",null]]],["media-type","text/csv; charset=UTF-8"],"m1","m1",null,null,["properties",["list","At",["date",5],null]],["properties",["list","raw",["bytes","aGk="],null]],["properties"],["properties"]]]';

test('a message that was stored in format 1 opens', () => {
  const { id, payload, mediaType, inbound, outbound } = decodeValue({ json: STORED, files: [] });
  assert.deepEqual(
    [id, stringOf(payload), String(mediaType)],
    ['m1', '{a=[1, 2.0, 3, 1.50, [s], {b=null}]}', 'text/csv; charset=UTF-8'],
  );
  assert.deepEqual([inbound.get('at'), outbound.get('raw')], [new Date(5), Buffer.from('hi')]);
});

test('a value from a later format is refused, not misread', () => {
  assert.throws(() => decodeValue({ json: '[2,null]', files: [] }), /later release/);
});
