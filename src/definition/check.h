/* The checks of .xz, one bit at a time. SHA-256 has no definition: its functions stand for
 * whatever the code computes. */
#ifndef VLZ_DEFINITION_CHECK_H
#define VLZ_DEFINITION_CHECK_H

/*@ axiomatic Messages {
      type message;
      logic message Empty;
      logic message Append(message m, integer byte);
    }

    // The polynomials, with the lowest power in the highest bit.
    logic integer Poly32 = 0xEDB88320;
    logic integer Poly64 = 0xC96C5795D7870F42;

    axiomatic CrcSteps {
      logic integer CrcStep(integer poly, integer r) = (r & 1) != 0 ? (r >> 1) ^ poly : r >> 1;

      logic integer CrcSteps(integer n, integer poly, integer r);

      axiom crc_steps: \forall integer n, poly, r;
        CrcSteps(n, poly, r) == (n <= 0 ? r : CrcStep(poly, CrcSteps(n - 1, poly, r)));
    }

    axiomatic CrcRegisters {
      logic integer CrcRegister(integer poly, integer start, message m);

      axiom crc_empty: \forall integer poly, start; CrcRegister(poly, start, Empty) == start;
      axiom crc_append: \forall integer poly, start, byte, message m;
        CrcRegister(poly, start, Append(m, byte)) ==
          CrcSteps(8, poly, CrcRegister(poly, start, m) ^ byte);
    }

    // The register starts as all ones, and is inverted at the end.
    axiomatic Crcs {
      logic integer Crc32(message m) = 0xFFFFFFFF - CrcRegister(Poly32, 0xFFFFFFFF, m);
      logic integer Crc64(message m) =
        0xFFFFFFFFFFFFFFFF - CrcRegister(Poly64, 0xFFFFFFFFFFFFFFFF, m);
    }

    logic integer CheckCrc32 = 1;
    logic integer CheckCrc64 = 4;
    logic integer CheckSha256 = 10;

    logic boolean IsComputed(integer check) =
      check == CheckCrc32 || check == CheckCrc64 || check == CheckSha256;

    logic integer CheckSize(integer check) =
      check == 0 ? 0 : check <= 3 ? 4 : check <= 6 ? 8 : check <= 9 ? 16 : check <= 12 ? 32 : 64;

    axiomatic Bytes {
      logic integer ByteOf(integer x, integer i) = (x >> 8 * i) % 256;
    }

    axiomatic Sha256 {
      logic integer Sha256Byte(message m, integer i);

      // Its state, and its compression function on a block of two 64-bit numbers and zeros.
      type Hash;
      logic Hash Words(integer a, integer b, integer c, integer d,
                       integer e, integer f, integer g, integer h);
      logic integer Word(Hash state, integer i);
      logic integer CompressedWord(Hash state, integer x, integer y, integer i);

      axiom words: \forall integer a, b, c, d, e, f, g, h, i; Word(Words(a, b, c, d, e, f, g, h), i) ==
        (i == 0 ? a : i == 1 ? b : i == 2 ? c : i == 3 ? d : i == 4 ? e : i == 5 ? f : i == 6 ? g : h);

      logic Hash Compressed(Hash s, integer x, integer y) =
        Words(CompressedWord(s, x, y, 0), CompressedWord(s, x, y, 1), CompressedWord(s, x, y, 2),
              CompressedWord(s, x, y, 3), CompressedWord(s, x, y, 4), CompressedWord(s, x, y, 5),
              CompressedWord(s, x, y, 6), CompressedWord(s, x, y, 7));
    }

    // A file stores a CRC with its least significant byte first.
    axiomatic CheckBytes {
      logic integer CheckByte(integer check, message m, integer i) =
        check == CheckSha256 ? Sha256Byte(m, i) : ByteOf(check == CheckCrc32 ? Crc32(m) : Crc64(m), i);
    }
*/

#endif
