// Prints results that differ between the system's maths and Rust's. Built with ALONE it does not
// use our library, and it must print the same either way.

#ifndef ALONE
#include <radix_wheel.h>
#endif

#include <complex.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>

int main(void) {
#ifndef ALONE
    radix_wheel_f64_free(radix_wheel_f64_new());
#endif
    // Volatile, or the compiler would work out the results itself.
    const volatile double two = 2;
    const volatile double zero = 0;
    const volatile double complex dividend = 1e308 + 1e307 * I;
    const volatile double complex divisor = 1e308 + 1e308 * I;

    printf("cbrt(2) = %a\n", cbrt(two));
    printf("a complex quotient = %a\n", creal(dividend / divisor));
    errno = 0;
    const volatile double root = sqrt(-two);
    printf("sqrt(-2) = %a, errno %d\n", root, errno);
    errno = 0;
    const volatile double rest = fmod(two, zero);
    printf("fmod(2, 0) = %a, errno %d\n", rest, errno);
    return 0;
}
