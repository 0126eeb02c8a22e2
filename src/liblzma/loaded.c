#include "liblzma/loaded.h"

#include <dlfcn.h>
#include <link.h>
#include <stdint.h>
#include <string.h>

#ifdef DLFO_STRUCT_HAS_EH_DBASE

/* From glibc 2.35. It takes no lock, which the child of a fork could find held. */
const char *vlz_object_at(const void *address)
{
    struct dl_find_object found;
    return _dl_find_object((void *)address, &found) == 0 ? found.dlfo_link_map->l_name : NULL;
}

#else

struct place {
    uintptr_t address;
    const char *name;
};

static int find_place(struct dl_phdr_info *object, size_t size, void *opaque)
{
    (void)size;
    struct place *place = opaque;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *part = &object->dlpi_phdr[i];
        if (part->p_type == PT_LOAD &&
            place->address - object->dlpi_addr - part->p_vaddr < part->p_memsz)
            place->name = object->dlpi_name;
    }
    return place->name != NULL;
}

const char *vlz_object_at(const void *address)
{
    struct place place = {(uintptr_t)address, NULL};
    dl_iterate_phdr(find_place, &place);
    return place.name;
}

#endif

struct turn {
    size_t before;
    char *name;
};

static int find_turn(struct dl_phdr_info *object, size_t size, void *opaque)
{
    (void)size;
    struct turn *turn = opaque;
    if (turn->before-- > 0)
        return 0;
    turn->name = strdup(object->dlpi_name);
    return 1;
}

char *vlz_object_after(size_t count)
{
    struct turn turn = {count, NULL};
    dl_iterate_phdr(find_turn, &turn);
    return turn.name;
}
