import type { Code, Operator, Scalar } from './code.js';
import { onFault } from './fault.js';

/** The least and the greatest value that something may take. */
export type Ends = readonly [low: number, high: number];

const ANYTHING: Ends = [-Infinity, Infinity];

/** What is known of a frame that is only partly filled. */
export interface PartialFrame {
  /** The slots before this one hold their values. */
  readonly firstOpenSlot: number;
  endsOf(slot: number): Ends;
}

/** False only if the condition fails however the open slots are filled. */
export function mayHold(condition: Code, frame: PartialFrame): boolean {
  return truthOf(condition, frame)[1] === 1;
}

/** Interval arithmetic on the shapes that are known. Code that runs early has lost its guards, so its faults tell nothing. */
function enclose(value: Scalar, frame: PartialFrame): Ends {
  if (typeof value === 'number') return [value, value];
  if (value.lastSlot < frame.firstOpenSlot)
    return onFault(
      () => enclose(value.run(), frame),
      () => ANYTHING,
    );
  const { shape } = value;
  switch (shape?.kind) {
    case undefined:
      return ANYTHING;
    case 'slot':
      return frame.endsOf(shape.slot);
    case 'equals':
      return equality(frame.endsOf(shape.slot), enclose(shape.value, frame));
    case 'and':
    case 'or': {
      const pick = shape.kind === 'and' ? Math.min : Math.max;
      return shape.parts.map((part) => truthOf(part, frame)).reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]);
    }
    case 'operation': {
      const { operator, operands } = shape;
      const endsOf = operator === 'truth' || operator === 'not' ? truthOf : enclose;
      return operate(
        operator,
        operands.map((operand) => endsOf(operand, frame)),
      );
    }
  }
}

function truthOf(condition: Scalar, frame: PartialFrame): Ends {
  const [low, high] = enclose(condition, frame);
  return [low >= 1 ? 1 : 0, high <= 0 ? 0 : 1];
}

function operate(operator: Operator, operands: readonly Ends[]): Ends {
  const [left, right] = operands;
  switch (operator) {
    case '+':
      return operands.reduce((total, ends) => [total[0] + ends[0], total[1] + ends[1]]);
    case '-':
      return [left[0] - right[1], left[1] - right[0]];
    case 'truth':
      return left;
    case 'not':
      return opposite(left);
    case '<':
      return less(left, right);
    case '>':
      return less(right, left);
    case '<=':
      return opposite(less(right, left));
    case '>=':
      return opposite(less(left, right));
    case '==':
      return equality(left, right);
    case '!=':
      return opposite(equality(left, right));
    default:
      return ANYTHING;
  }
}

function opposite([low, high]: Ends): Ends {
  return [1 - high, 1 - low];
}

function less(left: Ends, right: Ends): Ends {
  return [left[1] < right[0] ? 1 : 0, left[0] >= right[1] ? 0 : 1];
}

function equality(left: Ends, right: Ends): Ends {
  const isSure = left[0] === right[1] && left[1] === right[0];
  return [isSure ? 1 : 0, left[1] < right[0] || right[1] < left[0] ? 0 : 1];
}
