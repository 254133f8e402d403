/** How readers get at files. The caller decides between the disk and an editor's unsaved text. */
export interface FileReader {
  /** The decoded text, without a byte-order mark. Throws an `InputError` when there is none to be had. */
  readText(file: string): string;
  /** The names in a folder; none when it cannot be read. */
  list(folder: string): readonly string[];
}
