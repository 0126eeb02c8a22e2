/* What the caller has asked for, in the words of vlz.h. Nothing is assumed of these. */
#ifndef VLZ_DEFINITION_OPTIONS_H
#define VLZ_DEFINITION_OPTIONS_H

/*@ axiomatic Options {
      logic integer Format; // A vlz_format.
      logic boolean SingleStream;
      logic boolean IgnoresCheck;
      logic boolean IgnoresTrailing;
      logic boolean ScansTrailing;

      // For raw streams.
      logic integer RawDictionary;
      logic integer RawLc;
      logic integer RawLp;
      logic integer RawPb;
      logic integer RawSize;
      logic boolean RawMarker;
      logic integer RawFilterCount;
      logic integer RawFilter(integer place);
      logic integer RawParameter(integer place);
      logic integer RawPresetSize;
    }
*/

#endif
