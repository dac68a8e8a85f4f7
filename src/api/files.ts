/** The file system: reading text, and writing a set of files so that a failure leaves the earlier ones whole. */
import { randomUUID } from "node:crypto";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { access, constants, mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { gunzipSync, constants as zlibConstants } from "node:zlib";
import { type InputError, inputError } from "../base/errors.js";
import { decodeText } from "../formats/text/decode.js";
import type { Source } from "../formats/text/source.js";
import { LIMITS } from "../model/limits.js";

const CHUNK_BYTES = 2 ** 20;
/** Enough to get past a licence or a long comment. Zipped bytes can stand for a thousand times as many. */
export const HEAD_BYTES = 2 ** 16;
const ZIPPED_HEAD_BYTES = 2 ** 13;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "it is a file, not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

function fileError(error: unknown, path: string, action: "read" | "write"): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const remedy = action === "read" ? "Check the path" : "Choose another place for the output";
  return inputError(`cannot ${action} this: ${CAUSES[code] ?? message}`, remedy, path);
}

/** At most `limit` bytes and one more, so that a caller can tell that there were too many. */
async function readBytes(file: string, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of createReadStream(file, {
    highWaterMark: Math.min(limit, CHUNK_BYTES),
  }) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((length += chunk.length) > limit) break;
  }
  return Buffer.concat(chunks);
}

const isGzipped = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const tooLarge = (file: string, limit: number): InputError =>
  inputError(
    `the file holds more than the limit of ${limit / 2 ** 20} MB`,
    "Leave out what is not needed, such as routing",
    file,
  );

export async function readSource(file: string, encoding?: string, limit: number = LIMITS.bytes): Promise<Source> {
  const bytes = await readBytes(file, limit).catch((error: unknown) => {
    throw fileError(error, file, "read");
  });
  return sourceIn(bytes, file, encoding, limit);
}

/** For a plain file that a script asks for while it runs. */
export function readSourceAtOnce(file: string, encoding?: string): Source {
  let bytes: Buffer | undefined;
  try {
    if (statSync(file).size <= LIMITS.bytes) bytes = readFileSync(file);
  } catch (error) {
    throw fileError(error, file, "read");
  }
  if (!bytes) throw tooLarge(file, LIMITS.bytes);
  return sourceIn(bytes, file, encoding, LIMITS.bytes);
}

function sourceIn(stored: Buffer, file: string, encoding: string | undefined, limit: number): Source {
  let bytes = stored;
  if (bytes.length > limit) throw tooLarge(file, limit);
  try {
    if (isGzipped(bytes)) bytes = gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(file, limit)
      : inputError("this gzip file is damaged or cut short", "Fetch or zip it again", file);
  }
  return { file, ...decodeText(bytes, encoding) };
}

/** The first part of a file's text, or nothing if it is no plain file or cannot be read. */
export async function readHead(file: string, encoding?: string): Promise<string> {
  const isPlain = (await stat(file).catch(() => undefined))?.isFile();
  let bytes = isPlain ? await readBytes(file, HEAD_BYTES).catch(() => Buffer.alloc(0)) : Buffer.alloc(0);
  try {
    if (isGzipped(bytes))
      bytes = gunzipSync(bytes.subarray(0, ZIPPED_HEAD_BYTES), { finishFlush: zlibConstants.Z_SYNC_FLUSH });
  } catch {
    return "";
  }
  return decodeText(bytes.subarray(0, HEAD_BYTES), encoding).text;
}

export async function kindOf(path: string): Promise<"file" | "folder" | undefined> {
  const found = await stat(path).catch(() => undefined);
  return found && (found.isDirectory() ? "folder" : "file");
}

/** The entries of a folder, or none if it cannot be read. */
export const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

/** Fails now, rather than after a long search, if the folder cannot be made or written to. It creates nothing. */
export async function checkWritable(folder: string): Promise<void> {
  let existing = folder;
  while (!(await kindOf(existing)) && dirname(existing) !== existing) existing = dirname(existing);
  if ((await kindOf(existing)) === "file") throw fileError({ code: "EEXIST" }, existing, "write");
  await access(existing, constants.W_OK).catch((error: unknown) => {
    throw fileError(error, existing, "write");
  });
}

/**
 * Writes every text in full under a temporary name, and only then renames them into place, in the order given. So a
 * reader never sees part of a file, and a failure to write changes nothing.
 */
export async function writeAtomically(files: ReadonlyMap<string, string>): Promise<void> {
  const temporary = new Map(
    [...files.keys()].map((path) => [path, join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`)]),
  );
  let current = "";
  try {
    for (const [path, draft] of temporary) {
      current = path;
      if ((await kindOf(path)) === "folder") throw Object.assign(new Error(), { code: "EISDIR" });
      await mkdir(dirname(path), { recursive: true });
      await writeDurably(draft, files.get(path) ?? "");
    }
    for (const [path, draft] of temporary) await rename(draft, (current = path));
  } catch (error) {
    await Promise.allSettled([...temporary.values()].map((draft) => rm(draft, { force: true })));
    throw fileError(error, current, "write");
  }
}

/** Writes texts into a folder and returns their paths. The first appears last, so a script that waits for it finds the rest. */
export async function writeInto(
  folder: string,
  files: readonly (readonly [name: string, text: string])[],
): Promise<string[]> {
  const texts = files.map(([name, text]) => [join(folder, name), text] as const);
  await writeAtomically(new Map(texts.toReversed()));
  return texts.map(([path]) => path);
}

async function writeDurably(path: string, text: string): Promise<void> {
  const handle = await open(path, "wx");
  try {
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
