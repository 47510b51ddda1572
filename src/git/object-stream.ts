import type { ByteSource } from './binary-file';
import { FormatError } from './errors';
import type { ObjectType } from './git-object';

/** zlib expands at most a thousandfold, so a piece of this size never gives more than 8 MB. */
const COMPRESSED_PIECE = 8192;
const FILE_PIECE = 262144;

export interface Pieces {
  /** Null after the last one. */
  next(): string | null;
}

export class InflatedPieces implements Pieces {
  private readonly context: InflateContext;
  private hasEnded = false;

  constructor(private readonly source: ByteSource, private offset: number) {
    this.context = inflate_init(ZLIB_ENCODING_DEFLATE);
  }

  next(): string | null {
    if (this.hasEnded) return null;
    const compressed = this.source.readAt(this.offset, COMPRESSED_PIECE);
    if (compressed === '') throw new FormatError('its data is cut short');
    const piece = quietly(inflate_add(this.context, compressed));
    if (piece === false) throw new FormatError('its data does not inflate');
    this.offset += compressed.length;
    this.hasEnded = inflate_get_status(this.context) === ZLIB_STREAM_END;
    return piece;
  }
}

export class FilePieces implements Pieces {
  private offset = 0;

  constructor(private readonly source: ByteSource, private readonly size: number) {}

  next(): string | null {
    const piece = this.source.readAt(this.offset, Math.min(FILE_PIECE, this.size - this.offset));
    this.offset += piece.length;
    return piece === '' ? null : piece;
  }
}

/** An object that may be too big for memory: `head`, then whatever `rest` gives. */
export class ObjectStream implements Pieces {
  private given = 0;

  constructor(readonly type: ObjectType, readonly size: number, private head: string, private readonly rest: Pieces | null) {}

  next(): string | null {
    const piece = this.head !== '' || this.rest === null ? this.head : this.rest.next();
    const hasEnded = piece === null || (piece === '' && this.rest === null);
    this.head = '';
    this.given += (piece ?? '').length;
    if (this.given > this.size || (hasEnded && this.given < this.size)) throw new FormatError('its size is not the stated one');
    return hasEnded ? null : piece;
  }
}

export function joinPieces(pieces: Pieces): string {
  let whole = '';
  for (let piece = pieces.next(); piece !== null; piece = pieces.next()) whole += piece;
  return whole;
}
