/** A header, checked once however often the client refers to it. */
export interface Field {
  readonly name: string;
  readonly value: string;
  /** As HPACK counts it, towards its table and towards the limit on headers. */
  readonly sizeBytes: number;
  readonly hasValidName: boolean;
  readonly isValid: boolean;
}

const OVERHEAD_BYTES = 32;
const NAME = /^:?[a-z\d!#$%&'*+.^_`|~-]+$/;
const NOT_IN_VALUE = /[\0\r\n]/;

/** Give `hasValidName` for a name from a table, or two bytes could ask for 4 KiB to be checked. */
export function field(name: string, value: string, hasValidName: boolean = NAME.test(name)): Field {
  const sizeBytes = name.length + value.length + OVERHEAD_BYTES;
  const isValid = hasValidName && !NOT_IN_VALUE.test(value);
  return { name, value: withoutSpaceAround(value), sizeBytes, hasValidName, isValid };
}

/** RFC 9113 would refuse the request. We forward nothing, so we forgive it as HTTP/1.1 does. */
function withoutSpaceAround(value: string): string {
  let start = 0;
  let end = value.length;
  while (start < end && isSpace(value[start])) start++;
  while (start < end && isSpace(value[end - 1])) end--;
  return value.slice(start, end);
}

function isSpace(character: string): boolean {
  return character === " " || character === "\t";
}
