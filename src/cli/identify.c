#include "cli/identify.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

struct signature {
    size_t offset;
    const char *bytes;
    size_t size;
    const char *verdict;
};

#define MAGIC(text) text, sizeof(text) - 1

/* Where that stands before the rest of the magic bytes, they were moved and not re-encoded. */
#define XZ_FIRST_BYTE 0xFD

#define AS_TEXT(encoding)                                                                          \
    "it is an .xz file re-encoded as " encoding " text, as PowerShell's > does; bytes were lost, " \
    "so copy or download it again as binary"

static const struct signature signatures[] = {
    {0, MAGIC("\x1F\x8B"), "it is gzip data; try gzip -d"},
    {0, MAGIC("\x1F\x9D"), "it is compress (.Z) data; try gzip -d"},
    {0, MAGIC("BZh"), "it is bzip2 data; try bzip2 -d"},
    {0, MAGIC("\x28\xB5\x2F\xFD"), "it is zstd data; try zstd -d"},
    {0, MAGIC("\x04\x22\x4D\x18"), "it is lz4 data; try lz4 -d"},
    {0, MAGIC("\x02\x21\x4C\x18"), "it is lz4 data; try lz4 -d"},
    {0, MAGIC("\x89LZO"), "it is lzop data; try lzop -d"},
    {0, MAGIC("PK\3\4"), "it is a zip archive; try unzip, or bsdtar -xf for a member with LZMA"},
    {0, MAGIC("PK\5\6"), "it is a zip archive; try unzip"},
    {0, MAGIC("7z\xBC\xAF\x27\x1C"), "it is a 7z archive; try 7z x"},
    {0, MAGIC("Rar!\x1A\x07"), "it is a RAR archive; try unrar x"},
    {0, MAGIC("!<arch>\ndebian"), "it is a Debian package; try dpkg-deb -x"},
    {0, MAGIC("\xED\xAB\xEE\xDB"), "it is an RPM package; try rpm2cpio"},
    {257, MAGIC("ustar"), "it is a tar archive that is not compressed; try tar -xf"},
    {0, MAGIC("version https://git-lfs"),
     "it is a Git LFS pointer, not the file itself; try git lfs pull"},
    {0, MAGIC("/Td6WFo"), "it is an .xz file in base64; try base64 -d first"},
    /* The first byte of the magic, 0xFD, becomes whatever the code page made of it. */
    {4, MAGIC("7\0z\0X\0Z\0"), AS_TEXT("UTF-16")},
    {4, MAGIC("\0007\0z\0X\0Z"), AS_TEXT("UTF-16")},
    {2, MAGIC("7\0z\0X\0Z\0"), AS_TEXT("UTF-16")},
    {2, MAGIC("\0007\0z\0X\0Z"), AS_TEXT("UTF-16")},
    {2, MAGIC("7zXZ\0"), AS_TEXT("UTF-8")},
    {3, MAGIC("7zXZ\0"), AS_TEXT("UTF-8")},
    {5, MAGIC("7zXZ\0"), AS_TEXT("UTF-8")},
    {6, MAGIC("7zXZ\0"), AS_TEXT("UTF-8")},
};

static bool is_web_page(const uint8_t *head, size_t size)
{
    static const char *const openings[] = {"<!doctype html", "<html", "<head",
                                           "<body",          "<?xml", "<!--"};
    size_t at = size >= 3 && memcmp(head, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    while (at < size && (head[at] == ' ' || (head[at] >= '\t' && head[at] <= '\r')))
        at++;
    for (size_t i = 0; i < sizeof openings / sizeof openings[0]; i++) {
        size_t length = strlen(openings[i]);
        if (size - at >= length && strncasecmp((const char *)head + at, openings[i], length) == 0)
            return true;
    }
    return false;
}

static bool is_text(const uint8_t *head, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (head[i] < '\t' || (head[i] > '\r' && head[i] < ' ') || head[i] >= 0xF8)
            return false;
    return true;
}

const char *identify_own(vlz_format format)
{
    switch (format) {
    case VLZ_FORMAT_XZ:
        return "it is an .xz file; try --format=auto";
    case VLZ_FORMAT_LZMA:
        return "it is a .lzma file; try --format=auto";
    case VLZ_FORMAT_LZIP:
        return "it is a .lz file; try --format=auto";
    default:
        return NULL;
    }
}

/* The first members may be folders, which are stored. Method 14 is LZMA, and 95 is .xz. */
static bool is_zip_with_lzma(const uint8_t *head, size_t size)
{
    enum {
        METHOD_AT = 8
    };
    if (size < 4 || memcmp(head, "PK\3\4", 4) != 0)
        return false;
    for (size_t at = 0; at + METHOD_AT + 2 <= size; at++) {
        const uint8_t *method = head + at + METHOD_AT;
        if (memcmp(head + at, "PK\3\4", 4) == 0 && (method[0] == 14 || method[0] == 95) &&
            method[1] == 0)
            return true;
    }
    return false;
}

const char *identify_by_magic(const uint8_t *head, size_t size)
{
    if (is_zip_with_lzma(head, size))
        return "it is a zip archive with LZMA, which unzip cannot read; try bsdtar -xf";
    for (size_t i = 0; i < sizeof signatures / sizeof signatures[0]; i++) {
        const struct signature *signature = &signatures[i];
        if (size >= signature->offset + signature->size &&
            memcmp(head + signature->offset, signature->bytes, signature->size) == 0 &&
            (signature->offset == 0 || head[signature->offset - 1] != XZ_FIRST_BYTE))
            return signature->verdict;
    }
    return NULL;
}

const char *identify_by_content(const uint8_t *head, size_t size)
{
    if (size == 0)
        return "it is empty";
    if (is_web_page(head, size))
        return "it is a web page, perhaps saved by a failed download; read it, and download again";
    if (head[0] == 0 && memcmp(head, head + 1, size - 1) == 0)
        return "it starts with zeros, like an unfinished download or a damaged disk";
    return is_text(head, size) ? "it is text that is not compressed; -cf copies it as it is" : NULL;
}
