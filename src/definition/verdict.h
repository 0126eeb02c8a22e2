/* Where a payload q ends or fails. Verdict(q, n) is VLZ_OK if there is a byte at position n, given
 * that there is one at each position before. Needs(q, n) is how much input it takes to tell. */
#ifndef VLZ_DEFINITION_VERDICT_H
#define VLZ_DEFINITION_VERDICT_H

#include "definition/output.h"
#include "vlz/status.h"

/*@ axiomatic LzmaEnds {
      // At the end of a chunk, this is still that chunk's state.
      logic lzma Current(Payload q, integer c, integer n) = n == Begin(q, c) ? Before(q, n) : After(q, n - 1);

      logic boolean AtSize(Payload q, integer c, integer n) = IsSized(q) && n == End(q, c);
      logic boolean HasBadPrefix(Payload q, integer c) = File(DataStart(q, c)) != 0;
      logic boolean IsMarker(lzma s) = State(s) >= 7 && Rep0(s) == 0xFFFFFFFF;

      // At a known size the data ends, unless the code says that a marker follows.
      logic boolean StopsAtSize(Payload q, integer c, integer n) =
        AtSize(q, c, n) && (NormalCode(Coder(Current(q, c, n))) == 0 || !AllowsMarker(q));

      logic boolean TakesMarker(Payload q, integer c, integer n) =
        AllowsMarker(q) && (!IsSized(q) || n == End(q, c));

      logic integer Finish(lzma s) = NormalCode(Coder(s)) == 0 ? VLZ_END : VLZ_ERROR_RANGE_END;

      logic integer LzmaVerdict(Payload q, integer c, integer n) =
        HasBadPrefix(q, c) ? VLZ_ERROR_RANGE_PREFIX :
        n < Until(Current(q, c, n)) ? (AtSize(q, c, n) ? VLZ_ERROR_MATCH_OVERRUN : VLZ_OK) :
        StopsAtSize(q, c, n) ? Finish(Current(q, c, n)) :
        IsMarker(Next(q, n)) ? (TakesMarker(q, c, n) ? Finish(Next(q, n)) :
                             AllowsMarker(q) ? VLZ_ERROR_EARLY_END_MARKER : VLZ_ERROR_STRAY_END_MARKER) :
        AtSize(q, c, n) ? VLZ_ERROR_DATA_OVERRUN :
        State(Next(q, n)) >= 7 && Rep0(Next(q, n)) >= \min(Dictionary(q), n - Floor(q, c))
          ? VLZ_ERROR_DISTANCE
                                                                               : VLZ_OK;

      logic integer LzmaNeeds(Payload q, integer c, integer n) =
        HasBadPrefix(q, c) ? DataStart(q, c) + 1 :
        n < Until(Current(q, c, n)) ? Pos(Coder(Current(q, c, n))) :
        StopsAtSize(q, c, n) ? NormalPos(Coder(Current(q, c, n))) :
        IsMarker(Next(q, n)) && TakesMarker(q, c, n) ? NormalPos(Coder(Next(q, n))) : Pos(Coder(Next(q, n)));
    }

    // Here VLZ_END is the end of the chunk. A compressed one must use exactly its input.
    axiomatic ChunkEnds {
      logic integer ChunkVerdict(Payload q, integer c, integer n) =
        IsStored(q, c) ? (n == End(q, c) ? VLZ_END : VLZ_OK) :
        IsLzma2(q) && LzmaNeeds(q, c, n) > DataEnd(q, c) ? VLZ_ERROR_CHUNK_TOO_SHORT :
        IsLzma2(q) && LzmaVerdict(q, c, n) == VLZ_END && LzmaNeeds(q, c, n) < DataEnd(q, c)
          ? VLZ_ERROR_CHUNK_TOO_LONG : LzmaVerdict(q, c, n);

      logic integer ChunkNeeds(Payload q, integer c, integer n) =
        IsStored(q, c) ? \min(DataEnd(q, c), DataStart(q, c) + n - Begin(q, c) + 1) :
        IsLzma2(q) ? \min(DataEnd(q, c), LzmaNeeds(q, c, n)) : LzmaNeeds(q, c, n);
    }

    axiomatic HeaderEnds {
      logic integer HeaderVerdict(Payload q, integer c) =
        !IsLzma2(q) ? VLZ_OK :
        Control(q, c) == 0 ? VLZ_END :
        2 < Control(q, c) < 0x80 ? VLZ_ERROR_CHUNK_CONTROL :
        c == 0 && PresetSize(q) == 0 && !ResetsDictionary(q, c) ? VLZ_ERROR_CHUNK_NO_RESET :
        IsStored(q, c) ? VLZ_OK :
        Properties(q, c) < 0 ? VLZ_ERROR_CHUNK_NO_PROPERTIES :
        Lc(q, c) + Lp(q, c) > 4 || Pb(q, c) > 4 ? VLZ_ERROR_CHUNK_PROPERTIES : VLZ_OK;

      logic integer HeaderNeeds(Payload q, integer c) =
        HeaderVerdict(q, c) == VLZ_ERROR_CHUNK_PROPERTIES ? DataStart(q, c) : Header(q, c) + 1;
    }

    // Before the first byte of a chunk come the end of the last one, and a header.
    axiomatic Ends {
      logic boolean FailsBefore(Payload q, integer c) =
        c > 0 && ChunkVerdict(q, c - 1, Begin(q, c)) != VLZ_END;

      logic integer Verdict(Payload q, integer n) =
        \let c = Chunk(q, n);
        FailsBefore(q, c) ? ChunkVerdict(q, c - 1, Begin(q, c)) :
        HeaderVerdict(q, c) != VLZ_OK ? HeaderVerdict(q, c) : ChunkVerdict(q, c, n);

      logic integer Needs(Payload q, integer n) =
        \let c = Chunk(q, n);
        FailsBefore(q, c) ? ChunkNeeds(q, c - 1, Begin(q, c)) :
        HeaderVerdict(q, c) != VLZ_OK ? HeaderNeeds(q, c) : ChunkNeeds(q, c, n);
    }

    // The payload has a byte at each position before n, and its input is enough for them.
    axiomatic Reach {
      predicate Reaches(Payload q, integer n) = \forall integer j;
        PresetSize(q) <= j < n ==> Verdict(q, j) == VLZ_OK && Needs(q, j) <= InputEnd(q);
    }
*/

#endif
