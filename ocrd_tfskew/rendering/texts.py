"""Sample sentences for rendered pages."""

LATIN_LINES = (
    "The library keeps its oldest books in a cool room below the hall,",
    "where every leaf is turned by hand and laid beneath the camera.",
    "Some pages arrive level, and others lean a little to one side.",
    "Readers of past centuries filled the margins with their notes,",
    "writing upwards, downwards and round the corners of the text.",
    "One of them corrected a date, and another quarrelled with him.",
    "A third copied a recipe for black ink from oak galls and iron.",
    "None of these remarks can be searched until each line is found,",
    "turned the right way up and handed to a program that can read.",
    "The work goes on through the night without anyone watching,",
    "and in the morning a report shows which pages deserve a look.",
    "Then the next box of volumes is brought up from the shelves.",
)
ARABIC_LINES = (
    "تحفظ المكتبة أقدم كتبها في غرفة باردة تحت القاعة الكبيرة",
    "حيث تقلب كل ورقة باليد ثم توضع بعناية أمام آلة التصوير",
    "بعض الصفحات تصل مستقيمة وبعضها يميل قليلا إلى الجانب",
    "وقد ملأ القراء في القرون الماضية الهوامش بملاحظات كثيرة",
    "فكتبوا إلى الأعلى وإلى الأسفل وحول زوايا النص الأصلي",
    "صحح أحدهم تاريخا قديما وخالفه قارئ آخر في السطر التالي",
    "ونسخ ثالث وصفة لصناعة الحبر الأسود من العفص والحديد",
    "ولا يمكن البحث في هذه الكلمات حتى نجد كل سطر منها",
    "ثم نعيده إلى وضعه الصحيح ونسلمه إلى برنامج يحسن القراءة",
    "يستمر العمل طوال الليل من غير أن يراقبه أحد من الناس",
    "وفي الصباح يبين التقرير أي الصفحات تستحق نظرة أخرى",
    "ثم يحمل صندوق جديد من المجلدات من الرفوف إلى القاعة",
)


def shortened(lines: tuple[str, ...], words: int) -> list[str]:
    return [" ".join(line.split()[:words]) for line in lines]
