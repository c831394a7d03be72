exports.id=6293,exports.ids=[6293],exports.modules={7336:(g=>{let a=process||{},e=a.argv||[],i=a.env||{},u=!(i.NO_COLOR||e.includes("--no-color"))&&(!!i.FORCE_COLOR||e.includes("--color")||a.platform==="win32"||(a.stdout||{}).isTTY&&i.TERM!=="dumb"||!!i.CI),b=(m,n,o=m)=>l=>{let s=""+l,t=s.indexOf(n,m.length);return~t?m+_(s,n,o,t)+n:m+s+n},_=(m,n,o,l)=>{let s="",t=0;do s+=m.substring(t,l)+o,t=l+n.length,l=m.indexOf(n,t);while(~l);return s+m.substring(t)},x=(m=u)=>{let n=m?b:()=>String;return{isColorSupported:m,reset:n("\x1B[0m","\x1B[0m"),bold:n("\x1B[1m","\x1B[22m","\x1B[22m\x1B[1m"),dim:n("\x1B[2m","\x1B[22m","\x1B[22m\x1B[2m"),italic:n("\x1B[3m","\x1B[23m"),underline:n("\x1B[4m","\x1B[24m"),inverse:n("\x1B[7m","\x1B[27m"),hidden:n("\x1B[8m","\x1B[28m"),strikethrough:n("\x1B[9m","\x1B[29m"),black:n("\x1B[30m","\x1B[39m"),red:n("\x1B[31m","\x1B[39m"),green:n("\x1B[32m","\x1B[39m"),yellow:n("\x1B[33m","\x1B[39m"),blue:n("\x1B[34m","\x1B[39m"),magenta:n("\x1B[35m","\x1B[39m"),cyan:n("\x1B[36m","\x1B[39m"),white:n("\x1B[37m","\x1B[39m"),gray:n("\x1B[90m","\x1B[39m"),bgBlack:n("\x1B[40m","\x1B[49m"),bgRed:n("\x1B[41m","\x1B[49m"),bgGreen:n("\x1B[42m","\x1B[49m"),bgYellow:n("\x1B[43m","\x1B[49m"),bgBlue:n("\x1B[44m","\x1B[49m"),bgMagenta:n("\x1B[45m","\x1B[49m"),bgCyan:n("\x1B[46m","\x1B[49m"),bgWhite:n("\x1B[47m","\x1B[49m"),blackBright:n("\x1B[90m","\x1B[39m"),redBright:n("\x1B[91m","\x1B[39m"),greenBright:n("\x1B[92m","\x1B[39m"),yellowBright:n("\x1B[93m","\x1B[39m"),blueBright:n("\x1B[94m","\x1B[39m"),magentaBright:n("\x1B[95m","\x1B[39m"),cyanBright:n("\x1B[96m","\x1B[39m"),whiteBright:n("\x1B[97m","\x1B[39m"),bgBlackBright:n("\x1B[100m","\x1B[49m"),bgRedBright:n("\x1B[101m","\x1B[49m"),bgGreenBright:n("\x1B[102m","\x1B[49m"),bgYellowBright:n("\x1B[103m","\x1B[49m"),bgBlueBright:n("\x1B[104m","\x1B[49m"),bgMagentaBright:n("\x1B[105m","\x1B[49m"),bgCyanBright:n("\x1B[106m","\x1B[49m"),bgWhiteBright:n("\x1B[107m","\x1B[49m")}};g.exports=x(),g.exports.createColors=x}),776:((g,a,e)=>{"use strict";e.d(a,{G5:()=>m,Ol:()=>t,Yq:()=>n,rD:()=>o,w1:()=>s,xn:()=>l});var i=e(8179),u=e(6043),b=e(7860),_=e(3549),x=e(1028);function m(r,c,d,f){const E=f.map(O=>`  overreach ${O}`).join(`
`);return r.command(c).description(d).option("--catalog <catalog>","bundled, pinned, latest or a file").option("--built-in-roles <roles>","the same, for the built-in roles; follows --catalog").addHelpText("after",`
Example${f.length>1?"s":""}:
${E}`)}function n(r,c,d){return new i.c$(r,c).choices(d).default(d[0])}function o(r){if(/^\d{1,15}$/.test(r))return Number(r);throw new i.Di("It must be a whole number.")}async function l(r){return(0,u.ak)(r.catalog??(await(0,_.Z)(process.cwd(),void 0)).catalog,x.N4)}async function s(r){return(0,b.Hv)(await t(r),x.N4)}async function t(r){return(0,b.A4)(r,await(0,_.Z)(process.cwd(),void 0))}}),6293:((g,a,e)=>{"use strict";e.r(a),e.d(a,{addRules:()=>o});var i=e(5848),u=e(3254),b=e(3325),_=e(261),x=e(9266),m=e(776),n=e(1028);function o(t){(0,m.G5)(t,"rules [id]","list the rules, or explain one",["rules wildcard-overreach"]).action(r=>(0,n.Ic)(r===void 0?l():s(r)))}function l(){const t=b.y.map(({id:c,severity:d,summary:f})=>`${c.padEnd(23)}${d.padEnd(9)}${f}`),r=Object.entries(u.N).map(([c,{description:d}])=>`  ${c.padEnd(13)}${d}`);return`${t.join(`
`)}

Rule sets:
${r.join(`
`)}
`}function s(t){const r=b.y.find(d=>d.id===t);if(r)return(0,i.g)(r);const c=(0,_.p)(t,b.y.map(d=>d.id));throw new x.yo(`unknown rule "${t}"; did you mean "${c}"?`)}}),1028:((g,a,e)=>{"use strict";e.d(a,{Ic:()=>m,MF:()=>o,N4:()=>n});var i=e(7336),u=e.n(i),b=e(7262),_=e(3999),x=e(5697);function m(s,t){t===void 0||t==="-"?process.stdout.write(s):(0,b.v)(t,s)}function n(s){process.stderr.write(`note: ${(0,x.g$)(s)}
`)}function o(){return l()?u().createColors(!0):_.t}function l(){const{NO_COLOR:s,FORCE_COLOR:t,TERM:r}=process.env;return s?!1:t?t!=="0":process.stdout.isTTY===!0&&r!=="dumb"}}),5848:((g,a,e)=>{"use strict";e.d(a,{g:()=>u});var i=e(3325);function u({id:n,severity:o,summary:l,explanation:s,example:t}){const r=[`## ${n}`,`${l} Default: **${o}**.`,s];return t&&(t.config&&r.push("With this config:",_("yaml",t.config.trimEnd())),r.push(_("jsonc",`// Flagged
${b(t.bad)}

// Passes
${b(t.good)}`))),`${r.join(`

`)}
`}function b(n){return Object.entries(n).map(([o,l])=>`"${o}": ${JSON.stringify(l).replaceAll('","','", "')}`).join(`,
`)}function _(n,o){return`\`\`\`${n}
${o}
\`\`\``}function x(){const n=RULES.filter(o=>o.standsAlone).map(({id:o})=>`\`${o}\``);return`# Rules

<!-- Written by \`npm run docs\` from src/rules/. -->

One pattern gives one finding: the most severe that is neither off nor waived, and of equals the first in this table. The findings of ${inProse(n,n.length)} are never folded away. [Configuration](config.md) changes severities and waives findings.`}function m(){const o=["| rule | default | fires when |","| --- | --- | --- |",...RULES.map(({id:l,severity:s,summary:t})=>`| [\`${l}\`](#${l}) | ${s} | ${t} |`)].join(`
`);return`${x()}

${o}

${RULES.map(u).join(`
`)}`}}),3999:((g,a,e)=>{"use strict";e.d(a,{t:()=>u});const i=b=>b,u={bold:i,dim:i,red:i,yellow:i,blue:i,cyan:i,green:i}})};
