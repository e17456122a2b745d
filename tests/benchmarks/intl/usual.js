const locales="en-US en-GB en-IN de-DE fr-FR es-ES es-MX pt-BR it-IT nl-NL pl-PL ru-RU tr-TR sv-SE ja-JP ko-KR zh-CN hi-IN ar-EG id-ID".split(" ");
const times=[Date.UTC(2021,2,4,5,6,7),Date.UTC(1999,11,25,18,30,59)];
const n='numeric',t='2-digit';
const dates=[{}, ...['full','long','medium','short'].flatMap(s=>[{dateStyle:s},{timeStyle:s},{dateStyle:s,timeStyle:'short'}]),
{year:n,month:'long',day:n},{year:n,month:'short',day:n},{weekday:'long',year:n,month:'long',day:n},{weekday:'short',year:n,month:'short',day:n},{year:n,month:t,day:t},{year:t,month:t,day:t},{month:'long'},{month:'short'},{weekday:'long'},{weekday:'short'},{year:n},{day:n},{year:n,month:'long'},{year:n,month:'short'},{year:n,month:n},{month:'short',day:n},{month:'long',day:n},{month:n,day:n},{weekday:'short',month:'short',day:n},{hour:n},{hour:n,minute:t},{hour:t,minute:t},{hour:t,minute:t,second:t,hour12:false},{hour:n,minute:n,hour12:true},{minute:t,second:t},{year:n,month:n,day:n,hour:n,minute:n,second:n},{year:n,month:'long',day:n,hour:t,minute:t},{month:'short',day:n,hour:n,minute:t},{weekday:'long',hour:n,minute:t},{hour:n,minute:t,timeZoneName:'short'},{timeZoneName:'long'},{year:n,month:t,day:t,hour:t,minute:t,second:t,timeZoneName:'longOffset'}];
const nums=[{},{maximumFractionDigits:0},{minimumFractionDigits:2,maximumFractionDigits:2},{style:'percent'},{notation:'compact'},{notation:'compact',compactDisplay:'long'},{notation:'scientific'},{signDisplay:'always'},{maximumSignificantDigits:3},{style:'unit',unit:'kilometer',unitDisplay:'long'},{style:'unit',unit:'megabyte'},{style:'unit',unit:'celsius'},...['USD','EUR','JPY','GBP'].map(currency=>({style:'currency',currency})),{style:'currency',currency:'USD',currencyDisplay:'code'},{style:'currency',currency:'EUR',currencyDisplay:'name'},{style:'currency',currency:'USD',currencyDisplay:'narrowSymbol',currencySign:'accounting'},{style:'currency',currency:'USD',notation:'compact'}];
const words="zebra Äpfel apple Zoo éclair eclair ñandú nube Öl ol ıspanak istanbul Łódź lody чай Яблоко ёж 北京 上海 さくら カメラ 한국 가방 a10 a2 _x 1b ångström chata".split(" ");
const put=(kind,l,o,f)=>{let r;try{r=f()}catch(e){r='THROWS '+e}console.log([kind,l,JSON.stringify(o),JSON.stringify(r)].join("\t"))};
for(const l of locales){
 for(const o of dates) times.forEach((x,i)=>put('date',l,o,()=>new Intl.DateTimeFormat(l,{...o,timeZone:i?'America/New_York':'UTC'}).format(x)));
 for(const m of ['toLocaleString','toLocaleDateString','toLocaleTimeString']) for(const x of times) put('date',l,m,()=>new Date(x)[m](l));
 for(const o of nums) for(const x of [1,-1234.567,9876543.21]) put(o.currency?'money':'number',l,o,()=>x.toLocaleString(l,o));
 for(const o of [{},{numeric:true},{sensitivity:'base'},{caseFirst:'upper'}]) put('sort',l,o,()=>words.toSorted(new Intl.Collator(l,o).compare).join());
 for(const u of ['day','hour','month']) for(const x of [-1,3]) put('other',l,u,()=>new Intl.RelativeTimeFormat(l,{numeric:'auto'}).format(x,u));
 put('other',l,'list',()=>new Intl.ListFormat(l).format(['a','b','c']));
 for(const [type,c] of [['region','DE'],['language','en-GB'],['language','zh-Hant'],['currency','JPY']]) put('other',l,type,()=>new Intl.DisplayNames(l,{type}).of(c));
 put('other',l,'duration',()=>new Intl.DurationFormat(l,{style:'long'}).format({hours:1,minutes:46,seconds:40}));
 for(const o of [{},{dateStyle:'medium'},{hour:n,minute:n}]) put('range',l,o,()=>new Intl.DateTimeFormat(l,{...o,timeZone:'UTC'}).formatRange(times[0],times[0]+(o.hour?1e7:1e9)));
 put('range',l,'money',()=>new Intl.NumberFormat(l,{style:'currency',currency:'EUR'}).formatRange(3,5));
}
