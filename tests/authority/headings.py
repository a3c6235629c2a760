"""Headings for these tests. The first three are one man, and the program can tell; the pen name it cannot."""

MAHFUZ = r"=100  1\$aمحفوظ، نجيب،$d1911-2006"
MAHFUZ_LATIN = r"=100  1\$aMaḥfūẓ, Najīb,$d1911-2006"
MAHFUZ_ENGLISH = r"=100  1\$aMahfouz, Naguib,$d1911-2006"
ADONIS = r"=100  0\$aأدونيس،$d1930-"
SAID = r"=100  1\$aسعيد، علي أحمد"
TAHA = r"=100  1\$aحسين، طه،$d1889-1973"
UNIVERSITY = r"=110  2\$aجامعة القاهرة"
