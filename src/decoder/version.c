/* What the library says of itself. */
#include "vlz.h"

const char *vlz_version(void)
{
    return PACKAGE_VERSION;
}

const char *vlz_build_modes(void)
{
#if defined(VLZ_CONTRACTS) && defined(VLZ_SANITIZERS)
    return "contracts, sanitizers (" VLZ_SANITIZERS ")";
#elif defined(VLZ_CONTRACTS)
    return "contracts";
#elif defined(VLZ_SANITIZERS)
    return "sanitizers (" VLZ_SANITIZERS ")";
#else
    return "normal";
#endif
}
