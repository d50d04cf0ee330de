// The wrapping that backups and shared exports have in common: docs/file-formats.md specifies it.
import * as v from "valibot";
import { ChaffError, failureOf } from "../../engine/chaff-error";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { ByteReader, sha256, uint32Bytes } from "../encodings/binary";
import { type Bytes, joinBytes } from "../encodings/bytes";
import { checkFileSize } from "../encodings/file-chunks";
import { byteText } from "../encodings/text";

export type ChaffFormat = "backup" | "shared";

const FORMAT_VERSIONS: Record<ChaffFormat, number> = { backup: 4, shared: 1 };
const FIRST_LINE = /^chaff-([a-z]+) (\d{1,6})\n/;
const CHECKSUM_BYTES = 32;

export const wholeSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const versionsSchema = v.object({ tokeniserVersion: wholeSchema, hashVersion: wholeSchema });

export async function writeChaffFile(format: ChaffFormat, manifest: object, body: Bytes[]): Promise<Blob> {
  const encoder = new TextEncoder();
  const versions = { tokeniserVersion: TOKENISER_VERSION, hashVersion: HASH_VERSION };
  const json = encoder.encode(JSON.stringify({ ...versions, ...manifest }));
  const payload = joinBytes([uint32Bytes([json.length]), json, ...body]);
  const firstLine = encoder.encode(`chaff-${format} ${FORMAT_VERSIONS[format]}\n`);
  const content = new Blob([firstLine, uint32Bytes([payload.length]), await sha256(payload), payload]);
  // A file that could not be read back is worse than none.
  checkFileSize(content.size);
  const packed = await new Response(content.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  checkFileSize(packed.size);
  return packed.slice(0, packed.size, "application/gzip");
}

/** The format that a file's first line names, if it is one of Chaff's. */
export function chaffFormatOf(bytes: Bytes): ChaffFormat | null {
  const start = byteText(bytes.subarray(0, 64));
  if (/^chaff-[a-z]*(?: \d*)?$/.test(start)) throw new ChaffError("fileTruncated");
  const name = FIRST_LINE.exec(start)?.[1];
  if (name === undefined) return null;
  if (name === "backup" || name === "shared") return name;
  throw new ChaffError("fileNewer");
}

/** Hands a checked manifest and the body to `readBody`, which must use up the body. */
export async function readChaffFile<Schema extends v.GenericSchema, Content>(
  bytes: Bytes,
  schema: Schema,
  readBody: (manifest: v.InferOutput<Schema>, body: ByteReader) => Content,
): Promise<Content> {
  const payload = new ByteReader(await checkedPayload(bytes));
  try {
    const manifest = parseJson(new TextDecoder().decode(payload.bytes(payload.uint32())));
    const { tokeniserVersion, hashVersion } = validated(versionsSchema, manifest);
    if (tokeniserVersion > TOKENISER_VERSION || hashVersion > HASH_VERSION) throw new ChaffError("fileNewer");
    const content = readBody(validated(schema, manifest), payload);
    if (payload.left > 0) throw new ChaffError("fileDamaged");
    return content;
  } catch (error) {
    // The checksum held, so nothing was cut off: the manifest is wrong about the body.
    throw failureOf(error).code === "fileTruncated" ? new ChaffError("fileDamaged") : error;
  }
}

function validated<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (!result.success) throw new ChaffError("fileDamaged", v.getDotPath(result.issues[0]) ?? "");
  return result.output;
}

async function checkedPayload(bytes: Bytes): Promise<Bytes> {
  const [firstLine = "", format, version] = FIRST_LINE.exec(byteText(bytes.subarray(0, 64))) ?? [];
  if (Number(version) > FORMAT_VERSIONS[format as ChaffFormat]) throw new ChaffError("fileNewer");
  const reader = new ByteReader(bytes.subarray(firstLine.length));
  const length = reader.uint32();
  const checksum = reader.bytes(CHECKSUM_BYTES);
  const payload = reader.bytes(length);
  const isIntact = (await sha256(payload)).every((byte, i) => byte === checksum[i]);
  if (Number(version) === 0 || reader.left > 0 || !isIntact) throw new ChaffError("fileDamaged");
  return payload;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new ChaffError("fileDamaged");
  }
}
