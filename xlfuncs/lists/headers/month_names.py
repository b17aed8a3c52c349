"""The names of the months in 37 locales, from January on. tools/month_names.py writes this file.

Source: version 49 of Unicode's Common Locale Data Repository (cldr.unicode.org), Unicode License v3.
"""

MAIN = (
    """january janvier januar jänner enero janeiro gennaio""",
    """february février februar febrero fevereiro febbraio""",
    """march mars märz marzo março""",
    """april avril abril aprile""",
    """may mai mayo maio maggio""",
    """june juin juni junio junho giugno""",
    """july juillet juli julio julho luglio""",
    """august août agosto""",
    """september septembre septiembre setembro settembre""",
    """october octobre oktober octubre outubro ottobre""",
    """november novembre noviembre novembro""",
    """december décembre dezember diciembre dezembro dicembre""",
)

OTHERS = (
    """januari januar tammikuu tammikuuta janúar styczeń stycznia leden ledna január januára ianuarie януари январь
    января січень січня јануар ιανουάριος ιανουαρίου ocak jaanuar janvāris gener janar јануари қаңтар yanvar
    ינואר يناير""",
    """februari februar helmikuu helmikuuta febrúar luty lutego únor února február februára februarie февруари
    февраль февраля лютий лютого фебруар φεβρουάριος φεβρουαρίου şubat veebruar februāris febrer shkurt ақпан
    fevral פברואר فبراير""",
    """maart mars marts maaliskuu maaliskuuta marzec marca březen března marec március martie март марта березень
    березня mart μάρτιος μαρτίου märts març maret mac наурыз מרץ مارس""",
    """april huhtikuu huhtikuuta apríl kwiecień kwietnia duben dubna apríla április aprilie април апрель апреля
    квітень квітня απρίλιος απριλίου nisan aprill aprīlis abril prill сәуір aprel אפריל أبريل""",
    """mei maj mai toukokuu toukokuuta maí maja květen května máj mája május май мая травень травня мај μάιος μαΐου
    mayıs maijs maig мамыр may מאי مايو""",
    """juni kesäkuu kesäkuuta júní czerwiec czerwca červen června jún júna junij június iunie юни июнь июня червень
    червня јун jun ιούνιος ιουνίου haziran juuni jūnijs juny qershor јуни маусым iyun יוני يونيو""",
    """juli heinäkuu heinäkuuta júlí lipiec lipca červenec července júl júla julij július iulie юли июль июля
    липень липня јул jul ιούλιος ιουλίου temmuz juuli jūlijs juliol julai korrik јули шілде iyul יולי يوليو""",
    """augustus augusti august elokuu elokuuta ágúst sierpień sierpnia srpen srpna augusta avgust augusztus август
    августа серпень серпня αύγουστος αυγούστου ağustos augusts agost agustus ogos gusht тамыз avqust אוגוסט
    أغسطس""",
    """september syyskuu syyskuuta wrzesień września září septembra szeptember septembrie септември сентябрь
    сентября вересень вересня септембар septembar σεπτέμβριος σεπτεμβρίου eylül septembris setembre shtator
    қыркүйек sentyabr ספטמבר سبتمبر""",
    """oktober lokakuu lokakuuta október październik października říjen října októbra octombrie октомври октябрь
    октября жовтень жовтня октобар oktobar οκτώβριος οκτωβρίου ekim oktoober oktobris octubre tetor қазан
    oktyabr אוקטובר أكتوبر""",
    """november marraskuu marraskuuta nóvember listopad listopada listopadu novembra noiembrie ноември ноябрь
    ноября листопад листопада новембар novembar νοέμβριος νοεμβρίου kasım novembris novembre nëntor қараша
    noyabr נובמבר نوفمبر""",
    """december desember joulukuu joulukuuta grudzień grudnia prosinec prosince decembra decembrie декември декабрь
    декабря грудень грудня децембар decembar δεκέμβριος δεκεμβρίου aralık detsember decembris desembre disember
    dhjetor желтоқсан dekabr דצמבר ديسمبر""",
)

ABBREVIATED = (
    """jan janv jän ene gen tammi sty led ian яну янв січ јан ιαν oca jaan қаң yan يناير""",
    """feb févr fev helmi lut úno febr фев февр лют феб φεβ şub veebr shk ақп فبراير""",
    """mar mars mär märz mrt maalis bře márc март мар бер μάρ μαρ märts marts març mac нау מרץ مارس""",
    """apr avr abr huhti kwi dub ápr апр квіт απρ nis pri сәу أبريل""",
    """may mai mag mei maj touko maí kvě máj май мая трав мај μάι μαΐ maijs maig мам מאי مايو""",
    """jun juin juni giu kesä jún cze čvn iun юни июнь июн черв јун ιούν ιουν haz juuni jūn juny qer мау iyn יוני
    يونيو""",
    """jul juil juli lug heinä júl lip čvc iul юли июль июл лип јул ιούλ ιουλ tem juuli jūl korr шіл iyl יולי يوليو""",
    """aug août ago elo ágú sie srp avg авг серп αύγ αυγ ağu agu ogo gush там avq أغسطس""",
    """sep sept set syys wrz zář szept сеп сент вер σεπ eyl sht қыр sen سبتمبر""",
    """oct okt out ott loka paź říj окт жовт οκτ eki tet қаз أكتوبر""",
    """nov marras nóv lis ное нояб лист нов νοέ νοε kas nën қар noy نوفمبر""",
    """dec déc dez dic des joulu gru pro дек груд дец δεκ ara dets dis dhj жел dek ديسمبر""",
)
