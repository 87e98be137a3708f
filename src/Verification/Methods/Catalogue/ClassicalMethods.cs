using static PopVerify.Verification.PublishedMethod;

namespace PopVerify.Verification;

/// <summary>Methods that were published with one set of weights. A few have a customary estimate as well.</summary>
internal static class ClassicalMethods
{
    public static ImmutableArray<PublishedMethod> All { get; } =
    [
        Method("Euler's method", 1, "", "1"),
        Method("Heun's method", 2, "1", "1/2 1/2", 1, "1 0"),
        Method("the midpoint method", 2, "1/2", "0 1", 1, "1 0"),
        Method("Ralston's second-order method", 2, "2/3", "1/4 3/4", 1, "1 0"),
        Method("Kutta's third-order method", 3, "1/2; -1 2", "1/6 2/3 1/6", 2, "0 1 0"),
        Method("Heun's third-order method", 3, "1/3; 0 2/3", "1/4 0 3/4"),
        Method("Ralston's third-order method", 3, "1/2; 0 3/4", "2/9 1/3 4/9") with
        {
            Title = "Ralston's third-order method (Bogacki-Shampine without its estimate)",
        },
        Method("Nystrom's third-order method", 3, "2/3; 0 2/3", "1/4 3/8 3/8"),
        Method("Wray's third-order method", 3, "8/15; 1/4 5/12", "1/4 0 3/4"),
        Method("Williamson's third-order method", 3, "1/3; -3/16 15/16", "1/6 3/10 8/15") with
        {
            Title = "Williamson's third-order method (also Knoth and Wolke's)",
        },
        Method("the classical RK4", 4, "1/2; 0 1/2; 0 0 1", "1/6 1/3 1/3 1/6"),
        Method("Kutta's 3/8 rule", 4, "1/3; -1/3 1; 1 -1 1", "1/8 3/8 3/8 1/8"),
        Method(
            "Gill's method",
            4,
            "1/2; 0.20710678118654757 0.2928932188134524; 0 -0.7071067811865476 1.7071067811865475",
            "1/6 0.09763107293781748 0.5690355937288492 1/6"),
        Method(
            "Ralston's fourth-order method",
            4,
            "2/5; 0.2969776092477536 0.15875964497103556; 0.21810038822592054 -3.050965148692931 3.83286476046701",
            "0.1747602822626904 -0.551480662878733 1.2055355993965235 0.17118478121951902"),
        Method(
            "Carpenter and Kennedy's low-storage RK4",
            4,
            """
            0.14965902199922912;
            -0.008809355635422508 0.37921031299962726;
            0.4011776536462384 -0.601876919898777 0.8229550293869817;
            -0.19042969985249633 0.8138226224437329 -0.3645612478656685 0.6994504559491221
            """,
            "0.005594188455006987 0.3447430423405671 0.02891181618408978 0.46769370505218416 0.15305724796815198"),
        Method(
            "Nystrom's fifth-order method",
            5,
            "1/3; 4/25 6/25; 1/4 -3 15/4; 2/27 10/9 -50/81 8/81; 2/25 12/25 2/15 8/75 0",
            "23/192 0 125/192 0 -27/64 125/192"),
        Method(
            "Butcher's fifth-order method",
            5,
            "1/4; 1/8 1/8; 0 -1/2 1; 3/16 0 0 9/16; -3/7 2/7 12/7 -12/7 8/7",
            "7/90 0 16/45 2/15 16/45 7/90"),
        Method(
            "Butcher's sixth-order method",
            6,
            """
            1/3;
            0 2/3;
            1/12 1/3 -1/12;
            -1/16 9/8 -3/16 -3/8;
            0 9/8 -3/8 -3/4 1/2;
            9/44 -9/11 63/44 18/11 0 -16/11
            """,
            "11/120 0 27/40 27/40 -4/15 -4/15 11/120"),

        // Strong-stability-preserving methods, named by their stages and order. SSPRK(2,2) is Heun's method.
        Method("SSPRK(3,2)", 2, "1/2; 1/2 1/2", "1/3 1/3 1/3"),
        Method("Shu and Osher's SSPRK(3,3)", 3, "1; 1/4 1/4", "1/6 1/6 2/3", 2, "1/2 1/2 0"),
        Method("SSPRK(4,3)", 3, "1/2; 1/2 1/2; 1/6 1/6 1/6", "1/6 1/6 1/6 1/2", 2, "1/4 1/4 1/4 1/4"),
        Method(
            "Spiteri and Ruuth's SSPRK(5,4)",
            4,
            """
            0.39175222657189;
            0.2176690962611688 0.368410593050371;
            0.0826920866578106 0.13995850219189537 0.251891774271694;
            0.06796628363711477 0.11503469850463158 0.20703489859738564 0.544974750228521
            """,
            "0.1468118760847866 0.2484829094449762 0.10425883033198097 0.2744389009013507 0.226007483236906"),
        Method(
            "Ketcheson's SSPRK(10,4)",
            4,
            """
            1/6;
            1/6 1/6;
            1/6 1/6 1/6;
            1/6 1/6 1/6 1/6;
            1/15 1/15 1/15 1/15 1/15;
            1/15 1/15 1/15 1/15 1/15 1/6;
            1/15 1/15 1/15 1/15 1/15 1/6 1/6;
            1/15 1/15 1/15 1/15 1/15 1/6 1/6 1/6;
            1/15 1/15 1/15 1/15 1/15 1/6 1/6 1/6 1/6
            """,
            "1/10 1/10 1/10 1/10 1/10 1/10 1/10 1/10 1/10 1/10"),
    ];
}
