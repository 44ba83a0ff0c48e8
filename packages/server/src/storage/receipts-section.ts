import { readNumbers, writeNumbers } from "./fields.js";
import { damaged } from "./format-errors.js";
import type { Section } from "./section.js";

const OUTCOMES_PER_STEP = 20_000;
/** Writing a receipt's key costs about as much as this many outcomes. */
const RECEIPT_COST = 10;

/** The first record is the time through which receipts are forgotten. The rest are receipts. */
export const receiptsSection: Section = {
  name: "receipts",
  version: 1,

  capture({ receipts }, sink) {
    const { writer } = sink;
    // A receipt never changes, so a copy of the list is a copy of the state.
    const list = [...receipts];
    let next = 0;
    writer.double(receipts.forgottenThroughMs);
    sink.endRecord();
    return {
      step() {
        for (let work = 0; next < list.length && work < OUTCOMES_PER_STEP; next++) {
          const { key, fingerprint, timeMs, outcomes } = list[next];
          writer.string(key);
          writer.uint32(fingerprint);
          writer.double(timeMs);
          writeNumbers(writer, outcomes);
          sink.endRecord();
          work += RECEIPT_COST + outcomes.length;
        }
        return next < list.length;
      },
    };
  },

  load({ receipts }) {
    let isFirst = true;
    return {
      read(reader) {
        if (isFirst) {
          receipts.forgottenThroughMs = reader.double();
          isFirst = false;
          return;
        }
        const key = reader.string();
        if (receipts.find(key)) throw damaged("an idempotency key is repeated");
        const fingerprint = reader.uint32();
        receipts.add({ key, fingerprint, timeMs: reader.double(), outcomes: readNumbers(reader) });
      },
    };
  },
};
