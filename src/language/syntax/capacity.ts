import { getHeapStatistics } from 'node:v8';
import { formatCount } from '../../model/counts.js';
import { ANY_TOKEN } from './tokens.js';

/** Its share of the trees and of what is compiled from them. Long lists of states, the dearest text, take 720. */
const BYTES_PER_TOKEN = 750;
const COMMENTS_PER_TOKEN = 3;
/** The part of the heap that holds only short-lived objects, or the program itself. */
const RESERVED_BYTES = 200 * 2 ** 20;

function tokenCapacity(): number {
  const heap = getHeapStatistics().heap_size_limit;
  return Math.floor(Math.max(heap - RESERVED_BYTES, heap / 8) / BYTES_PER_TOKEN);
}

/** Whether the heap of this thread has room to parse and compile a `.leeway` text. It builds nothing. */
export function canBeParsed(text: string, capacity = tokenCapacity()): boolean {
  if (text.length <= capacity) return true;
  let count = 0;
  for (const [token] of text.matchAll(ANY_TOKEN)) {
    count += token.length > 1 && token[0] === '/' ? 1 / COMMENTS_PER_TOKEN : 1;
    if (count > capacity) return false;
  }
  return true;
}

export function tooLargeMessage(): string {
  return (
    `This file has over ${formatCount(tokenCapacity())} names, numbers and symbols, and there is not enough memory to read so many. ` +
    `Keep large tables in a .pomdp or .pg file and name it after 'from', or shorten the rules with variables and families.`
  );
}
