#include "liblzma/loaded.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>

#ifdef DLFO_STRUCT_HAS_EH_DBASE

/* From glibc 2.35. It takes no lock, which the child of a fork could find held. */
struct object vlz_object_at(const void *address)
{
    struct dl_find_object found;
    if (_dl_find_object((void *)address, &found) != 0)
        return (struct object){NULL, 0};
    return (struct object){found.dlfo_link_map->l_name, found.dlfo_link_map->l_addr};
}

#else

struct place {
    uintptr_t address;
    struct object found;
};

static int find_place(struct dl_phdr_info *object, size_t size, void *opaque)
{
    (void)size;
    struct place *place = opaque;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *part = &object->dlpi_phdr[i];
        if (part->p_type == PT_LOAD &&
            place->address - object->dlpi_addr - part->p_vaddr < part->p_memsz)
            place->found = (struct object){object->dlpi_name, object->dlpi_addr};
    }
    return place->found.name != NULL;
}

struct object vlz_object_at(const void *address)
{
    struct place place = {(uintptr_t)address, {NULL, 0}};
    dl_iterate_phdr(find_place, &place);
    return place.found;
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
