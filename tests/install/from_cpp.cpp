// Calls the reference from C++. Exits with 0 if the answer is right.
#include <cmath>

#include <masref/masref.h>

int main()
{
    // analytic: with F = M and half of 1000 fish dying, a quarter of them are caught.
    const double z = std::log(2.0);
    return std::fabs(mas_baranov_catch(1000.0, z / 2.0, z) - 250.0) < 1e-10 ? 0 : 1;
}
