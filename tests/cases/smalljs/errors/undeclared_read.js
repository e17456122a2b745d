Math
