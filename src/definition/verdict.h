/* Where a payload ends or fails. Verdict(n) is VLZ_OK if there is a byte at position n, given that
 * there is one at each position before. Needs(n) is how much input it takes to tell. */
#ifndef VLZ_DEFINITION_VERDICT_H
#define VLZ_DEFINITION_VERDICT_H

#include "definition/output.h"
#include "vlz/status.h"

/*@ axiomatic LzmaEnds {
      // At the end of a chunk, this is still that chunk's state.
      logic lzma Current(integer c, integer n) = n == Begin(c) ? Before(n) : After(n - 1);

      logic boolean AtSize(integer c, integer n) = IsSized && n == End(c);
      logic boolean HasBadPrefix(integer c) = In(DataStart(c)) != 0;
      logic boolean IsMarker(lzma s) = State(s) >= 7 && Rep0(s) == 0xFFFFFFFF;

      // At a known size the data ends, unless the code says that a marker follows.
      logic boolean StopsAtSize(integer c, integer n) =
        AtSize(c, n) && (NormalCode(Coder(Current(c, n))) == 0 || !AllowsMarker);

      logic boolean TakesMarker(integer c, integer n) = AllowsMarker && (!IsSized || n == End(c));

      logic integer Finish(lzma s) = NormalCode(Coder(s)) == 0 ? VLZ_END : VLZ_ERROR_RANGE_END;

      logic integer LzmaVerdict(integer c, integer n) =
        HasBadPrefix(c) ? VLZ_ERROR_RANGE_PREFIX :
        n < Until(Current(c, n)) ? (AtSize(c, n) ? VLZ_ERROR_MATCH_OVERRUN : VLZ_OK) :
        StopsAtSize(c, n) ? Finish(Current(c, n)) :
        IsMarker(Next(n)) ? (TakesMarker(c, n) ? Finish(Next(n)) :
                             AllowsMarker ? VLZ_ERROR_EARLY_END_MARKER : VLZ_ERROR_STRAY_END_MARKER) :
        AtSize(c, n) ? VLZ_ERROR_DATA_OVERRUN :
        State(Next(n)) >= 7 && Rep0(Next(n)) >= \min(Dictionary, n - Floor(c)) ? VLZ_ERROR_DISTANCE
                                                                               : VLZ_OK;

      logic integer LzmaNeeds(integer c, integer n) =
        HasBadPrefix(c) ? DataStart(c) + 1 :
        n < Until(Current(c, n)) ? Pos(Coder(Current(c, n))) :
        StopsAtSize(c, n) ? NormalPos(Coder(Current(c, n))) :
        IsMarker(Next(n)) && TakesMarker(c, n) ? NormalPos(Coder(Next(n))) : Pos(Coder(Next(n)));
    }

    // Here VLZ_END is the end of the chunk. A compressed one must use exactly its input.
    axiomatic ChunkEnds {
      logic integer ChunkVerdict(integer c, integer n) =
        IsStored(c) ? (n == End(c) ? VLZ_END : VLZ_OK) :
        IsLzma2 && LzmaNeeds(c, n) > DataEnd(c) ? VLZ_ERROR_CHUNK_TOO_SHORT :
        IsLzma2 && LzmaVerdict(c, n) == VLZ_END && LzmaNeeds(c, n) < DataEnd(c)
          ? VLZ_ERROR_CHUNK_TOO_LONG : LzmaVerdict(c, n);

      logic integer ChunkNeeds(integer c, integer n) =
        IsStored(c) ? \min(DataEnd(c), DataStart(c) + n - Begin(c) + 1) :
        IsLzma2 ? \min(DataEnd(c), LzmaNeeds(c, n)) : LzmaNeeds(c, n);
    }

    axiomatic HeaderEnds {
      logic integer HeaderVerdict(integer c) =
        !IsLzma2 ? VLZ_OK :
        Control(c) == 0 ? VLZ_END :
        2 < Control(c) < 0x80 ? VLZ_ERROR_CHUNK_CONTROL :
        c == 0 && PresetSize == 0 && !ResetsDictionary(c) ? VLZ_ERROR_CHUNK_NO_RESET :
        IsStored(c) ? VLZ_OK :
        Properties(c) < 0 ? VLZ_ERROR_CHUNK_NO_PROPERTIES :
        Lc(c) + Lp(c) > 4 || Pb(c) > 4 ? VLZ_ERROR_CHUNK_PROPERTIES : VLZ_OK;

      logic integer HeaderNeeds(integer c) =
        HeaderVerdict(c) == VLZ_ERROR_CHUNK_PROPERTIES ? DataStart(c) : Header(c) + 1;
    }

    // Before the first byte of a chunk come the end of the last one, and a header.
    axiomatic Ends {
      logic boolean FailsBefore(integer c) = c > 0 && ChunkVerdict(c - 1, Begin(c)) != VLZ_END;

      logic integer Verdict(integer n) =
        \let c = Chunk(n);
        FailsBefore(c) ? ChunkVerdict(c - 1, Begin(c)) :
        HeaderVerdict(c) != VLZ_OK ? HeaderVerdict(c) : ChunkVerdict(c, n);

      logic integer Needs(integer n) =
        \let c = Chunk(n);
        FailsBefore(c) ? ChunkNeeds(c - 1, Begin(c)) :
        HeaderVerdict(c) != VLZ_OK ? HeaderNeeds(c) : ChunkNeeds(c, n);
    }

    // The payload has a byte at each position before n.
    axiomatic Reach {
      predicate Reaches(integer n) = \forall integer j; PresetSize <= j < n ==> Verdict(j) == VLZ_OK;
    }
*/

#endif
